using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using OnlineBci.Core;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Api;

/// <summary>Ends a request with this status and <c>{"error": message}</c>. The message gives the cause and the cure.</summary>
internal sealed class HttpProblem(int status, string message) : Exception(message)
{
    public int Status { get; } = status;
}

/// <summary>Gives every failed request the same kind of answer: a status and <c>{"error": "cause and cure"}</c>.</summary>
internal sealed class ErrorReplies(RequestDelegate next, ILogger<ErrorReplies> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var response = context.Response;
        try
        {
            await next(context);
            if (response is { HasStarted: false, StatusCode: >= 400 })
            {
                await ReplyAsync(response, response.StatusCode, Explain(response.StatusCode));
            }
        }
        catch (Exception e) when (!response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, message) = Describe(e);
            if (status == StatusCodes.Status500InternalServerError)
            {
                log.RequestFailed(e, context.Request.Path.ToUriComponent());
            }

            await ReplyAsync(response, status, message);
        }
    }

    private static (int Status, string Message) Describe(Exception failure) => failure switch
    {
        HttpProblem problem => (problem.Status, problem.Message),
        WorkflowException => (409, failure.Message),
        InputException => (400, failure.Message),
        JsonException json => (400, Unreadable(json)),
        BadHttpRequestException { InnerException: JsonException json } => (400, Unreadable(json)),
        BadHttpRequestException { StatusCode: 400 } => (400, "The body or a parameter is missing or unreadable. See /api/openapi.json."),
        BadHttpRequestException bad => (bad.StatusCode, Explain(bad.StatusCode)),
        _ => (500, "This is a fault in OnlineBci; please report it with the service's log."),
    };

    private static string Unreadable(JsonException json) =>
        $"The body is not the JSON that this route takes (at {json.Path ?? "$"}). See /api/openapi.json.";

    private static string Explain(int status) => status switch
    {
        404 => "There is nothing at this address. /api/openapi.json lists the routes.",
        405 => "This route takes another method. /api/openapi.json lists the routes.",
        413 => $"The body is over {WebLimits.BodyBytes / 1024} kB. Send less.",
        415 => "The body must be JSON. Send it with Content-Type: application/json.",
        _ => $"{ReasonPhrases.GetReasonPhrase(status)}.",
    };

    private static Task ReplyAsync(HttpResponse response, int status, string error)
    {
        response.StatusCode = status;
        response.ContentLength = null;
        return response.WriteAsJsonAsync(new { error });
    }
}
