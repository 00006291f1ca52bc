using OnlineBci.Cli;

Rehearsal.StartFor(args);
return await CommandLine.RunAsync(args);
