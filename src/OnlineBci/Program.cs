using OnlineBci.Cli;

return await CommandLine.RunAsync(args);
