using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace OnlineBci.Tests.Docs;

/// <summary>Holds requests and answers against the OpenAPI document.</summary>
internal static class OpenApiContract
{
    public static string Text { get; } = Checkout.Read("docs/reference/openapi.json");

    private static JsonNode Document { get; } = JsonNode.Parse(Text.Replace("#/components/schemas/", "#/$defs/"))!;

    /// <summary>Each operation by its route, such as "GET /reports/{name}".</summary>
    public static Dictionary<string, JsonNode> Operations { get; } = Document["paths"]!.AsObject()
        .SelectMany(path => path.Value!.AsObject(), (path, method) => ($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value!))
        .ToDictionary();

    /// <summary>The route of a request such as "GET /reports/a.html?token=b".</summary>
    public static string RouteOf(string request) =>
        Operations.Keys.Single(route => Regex.IsMatch(request.Split('?')[0], $"^{Regex.Replace(route, @"\{\w+\}", "[^/]+")}$"));

    public static void CheckBody(string request, string body) =>
        Check(Operations[RouteOf(request)]["requestBody"]!["content"]!["application/json"]!["schema"]!, body);

    public static void CheckAnswer(string request, int status, string mediaType, string body)
    {
        var answers = Operations[RouteOf(request)]["responses"]!;
        var general = Document["components"]!["responses"]!["Error"]!;
        var answer = answers[$"{status}"] ?? (((string)general["description"]!).Contains($"{status}:") ? general : null);
        var schema = answer?["content"]![mediaType]?["schema"];
        Assert.True(schema is not null, $"{request} gave {status} as {mediaType}, which is not documented: {body}");
        Check(schema, mediaType == "application/json" ? body : JsonSerializer.Serialize(body));
    }

    private static void Check(JsonNode schema, string json)
    {
        var whole = schema.DeepClone();
        whole["$defs"] = Document["components"]!["schemas"]!.DeepClone();
        Close(whole);
        var result = JsonSchema.FromText(whole.ToJsonString(), new() { Dialect = Dialect.Draft202012, SchemaRegistry = new() })
            .Evaluate(JsonElement.Parse(json), new() { OutputFormat = OutputFormat.List });
        var faults = result.Details?.SelectMany(detail => detail.Errors ?? [], (detail, error) => $"{detail.InstanceLocation}: {error}");
        Assert.True(result.IsValid, $"{json}\n{string.Join('\n', faults ?? [])}");
    }

    // The document lets later releases add members. Today's answers must have none that it lacks.
    private static void Close(JsonNode? node)
    {
        var children = node switch { JsonObject members => members.Select(member => member.Value), JsonArray items => items, _ => [] };
        children.ToList().ForEach(Close);
        if (node is JsonObject schema && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }
    }
}
