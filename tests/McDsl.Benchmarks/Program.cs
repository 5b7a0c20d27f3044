using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using McDsl.Benchmarks;
using Perfolizer.Horology;

switch (args)
{
    case ["best"]:
        PlainTimings.BestOfFive();
        return;
    case ["first", string workload]:
        PlainTimings.FirstCalls(workload);
        return;
}

// In process, so that a variable such as DOTNET_EnableAVX512=0 applies and nothing is built again.
Job job = Job.Default
    .WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100))
    .WithWarmupCount(4)
    .WithIterationCount(8);
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
