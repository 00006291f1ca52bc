using Microsoft.AspNetCore.StaticFiles;

namespace OnlineBci.Page;

/// <summary>Serves the page from inside the program. Each file has its own route, so no request's text becomes a path.</summary>
internal static class PageFiles
{
    private const string Prefix = "Page/";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var program = typeof(PageFiles).Assembly;
        var types = new FileExtensionContentTypeProvider();
        foreach (var resource in program.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var name = resource[Prefix.Length..];
            var type = types.TryGetContentType(name, out var known) ? known : "application/octet-stream";
            type += type.StartsWith("text/", StringComparison.Ordinal) ? "; charset=utf-8" : "";
            RequestDelegate send = context => Results.Stream(program.GetManifestResourceStream(resource)!, type).ExecuteAsync(context);
            foreach (var path in name == "index.html" ? ["", name] : new[] { name })
            {
                routes.MapMethods($"/{path}", [HttpMethods.Get, HttpMethods.Head], send);
            }
        }
    }
}
