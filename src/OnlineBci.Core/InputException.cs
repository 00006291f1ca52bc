namespace OnlineBci.Core;

/// <summary>A file, model, stream or setting cannot be used. The message gives the cause and the cure.</summary>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>Runs a step, and puts the name of its input in front of any complaint.</summary>
    [Experimental(Preview.Id)]
    public static T About<T>(string name, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException e)
        {
            throw new InputException($"'{name}': {e.Message}", e);
        }
    }
}
