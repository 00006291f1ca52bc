using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.FileProviders;

namespace OnlineBci.Tests.Docs;

/// <summary>One <c>demo</c> for all samples, and a web server for the one that is a page.</summary>
public sealed class SampleDemo : IAsyncLifetime
{
    private WebApplication? _files;

    public string Output { get; } = OnlineBciProcess.UniqueName("bci");

    public string Origin => _files!.Urls.Single();

    internal OnlineBciProcess Process { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _files = builder.Build();
        _files.UseFileServer(new FileServerOptions { FileProvider = new PhysicalFileProvider($"{Shared.Checkout}/samples/web") });
        await _files.StartAsync();

        // Few channels make the demo's calibration quick.
        Process = OnlineBciProcess.Start(
            ["demo", "--seconds", "0", "--output", Output, "--urls", "http://127.0.0.1:0"],
            ("ONLINEBCI_Origins__0", Origin),
            ("ONLINEBCI_Calibration__Channels", "FC3,FC4,C3,Cz,C4,CP3,CP4,Pz"));
        Process.WaitForLog("Started.");
    }

    public async ValueTask DisposeAsync()
    {
        using (Process)
        {
            await _files!.DisposeAsync();
            Process.Stop();
        }
    }
}
