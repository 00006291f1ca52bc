using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using OnlineBci.Benchmarks;
using static OnlineBci.Reliability.Command;

const string Usage = """
    The measurements of docs/explanation/performance.md. All but the first are for Linux; LSL_LIB names liblsl.
      suite [OPTIONS]                    BenchmarkDotNet, such as: suite --filter '*Stage*'
      windows REFERENCE                  a window and a whole decode, beside NumPy on the same core
      pipelines PYTHON CHANNELS RATE     a window beside MNE's CSP + LDA and pyRiemann's tangent space, which PYTHON must have
      calibrate REFERENCE FILE.edf...    calibrate on PhysioNet runs beside NumPy; then on ten times the trials, in an hour, at 1/16 s
      latency BACKEND SECONDS            EEG pushed to decision pulled, with the page open in Chromium and recording on
      serve BACKEND COUNT SECONDS        the same for COUNT amplifiers, without page and recording; 0 leaves the service waiting
      path BACKEND SECONDS               the same for one amplifier, with BACKEND also in the amplifier and the app
      fitting BACKEND SECONDS            the same as path, while the service calibrates again and again
      coverage ROUNDS                    how often the interval of the AUC holds the truth, on simulated people
      mathnet                            each hand-written solver beside MathNet
      lsl                                push to pull on each back end
    REFERENCE is the NumPy program, and BACKEND the service's: managed or liblsl.
    """;

return Execute(Usage, () =>
{
    switch (args)
    {
        case ["suite", .. var options]:
            var config = DefaultConfig.Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance));
            BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(options, config.AddDiagnoser(MemoryDiagnoser.Default));
            break;
        case ["windows", var reference]: BesideNumPy.Windows(reference); break;
        case ["pipelines", var python, var channels, var rate]: BesideUsualPipelines.Run(python, Number(channels), Number(rate)); break;
        case ["calibrate", var reference, .. var files]: BesideNumPy.Calibrate(reference, files); break;
        case ["latency", var backend, var seconds]: new LiveRun(Kind(backend), 1, Watched: true).Run(Number(seconds)); break;
        case ["serve", var backend, var count, var seconds]: new LiveRun(Kind(backend), Number(count)).Run(Number(seconds)); break;
        case ["path", var backend, var seconds]: new LiveRun(Kind(backend), 1) { Peers = Kind(backend) }.Run(Number(seconds)); break;
        case ["fitting", var backend, var seconds]:
            new LiveRun(Kind(backend), 1) { Peers = Kind(backend), Fitting = true }.Run(Number(seconds));
            break;
        case ["mathnet"]: BesideMathNet.Run(); break;
        case ["coverage", var rounds]: IntervalCoverage.Run(Number(rounds)); break;
        case ["lsl"]: PushToPull.Run(); break;
        default: return false;
    }

    return true;
});
