namespace OnlineBci.Api;

/// <summary>Ends a request with this status and <c>{"error": message}</c>. The message gives the cause and the cure.</summary>
internal sealed class HttpProblem(int status, string message) : Exception(message)
{
    public int Status { get; } = status;
}
