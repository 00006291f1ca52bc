using System.Text.Json;
using System.Text.Json.Serialization;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>What the service did to its Decoder.</summary>
internal enum DecoderChange
{
    /// <summary>It started afresh.</summary>
    Reset,

    /// <summary>It started a new one beside it, for another model.</summary>
    Swap,

    /// <summary>It adapted it to a finished trial.</summary>
    Adapt,
}

/// <summary>A recorded marker: the Decoder changed just before this sample of this XDF stream. The names are the file format.</summary>
internal sealed record ServiceNote(DecoderChange Event, uint Stream, long Sample)
{
    /// <summary>The trial of an adaptation, in seconds from the last reset.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Epoch? Trial { get; init; }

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
