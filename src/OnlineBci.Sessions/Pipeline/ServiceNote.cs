using System.Text.Json;
using System.Text.Json.Serialization;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>What the service did to its Decoder.</summary>
internal enum DecoderChange
{
    /// <summary>It started afresh.</summary>
    Reset,

    /// <summary>It started a new one beside it, for another model.</summary>
    Swap,
}

/// <summary>A recorded marker: the Decoder changed just before this sample of this XDF stream. The names are the file format.</summary>
internal sealed record ServiceNote(DecoderChange Event, uint Stream, long Sample)
{
    /// <summary>Null for a text that is damaged, or that a later release has added.</summary>
    public static ServiceNote? Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize(text, ServiceNoteJson.Default.ServiceNote);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, ServiceNoteJson.Default.ServiceNote);
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, UseStringEnumConverter = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ServiceNote))]
internal sealed partial class ServiceNoteJson : JsonSerializerContext;
