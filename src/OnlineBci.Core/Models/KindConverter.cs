using System.Text.Json;
using System.Text.Json.Serialization;

namespace OnlineBci.Core.Models;

/// <summary>Stores a part of a model that can have several types. One of its properties names the type.</summary>
/// <param name="property">That property.</param>
/// <param name="unnamed">The type where the property is missing.</param>
/// <param name="find">The type for a name, or null.</param>
internal sealed class KindConverter<T>(string property, Type unnamed, Func<string, Type?> find) : JsonConverter<T>
    where T : class
{
    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        (T?)JsonSerializer.Deserialize(ref reader, TypeAt(reader), options);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, value.GetType(), options);

    // Looks ahead on a copy of the reader.
    private Type TypeAt(Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals(property) && reader.Read())
            {
                return find(reader.GetString() ?? "") ?? throw new JsonException();
            }

            reader.TrySkip();
        }

        return unnamed;
    }
}
