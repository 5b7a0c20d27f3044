using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace McDsl.Tests;

/// <summary>Checkpoints of models that a host builds. Only this project has the host's libraries.</summary>
public sealed partial class HostedCheckpointTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("mcdsl");

    private RunOptions Options => new() { Samples = 100, Checkpoint = Path.Combine(_folder.FullName, "run.json") };

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void OptionsAndConfigurationAreComparedAndALoggerIsNot()
    {
        using ILoggerFactory logs = LoggerFactory.Create(_ => { });
        Estimate first = Make(1, 1, "1", NullLogger.Instance).MeanOfValue(Options);
        Assert.Equal(first, Make(1, 1, "1", logs.CreateLogger("other")).MeanOfValue(Options));
        Assert.Equal(first, Make(1, 1, "1", null).MeanOfValue(Options));
        Refused(Make(2, 1, "1", null).MeanOfValue, "parameter options.Value.Rate");
        Refused(Make(1, 2, "1", null).MeanOfValue, "parameter monitor.CurrentValue.Rate");
        Refused(Make(1, 1, "22", null).MeanOfValue, "parameter configuration");
    }

    [Fact]
    public void WhatIsLookedUpDuringTheRunIsRefused()
    {
        ServiceProvider services = Services(1);
        Refused(new Locating(services).MeanOfValue, "services: it is a service provider");
        Refused(new Locating(services) { Monitor = Monitor(1) }.MeanOfNamed, "Monitor: it is a source of named");
    }

    private static ServiceProvider Services(int rate) =>
        new ServiceCollection().Configure<Settings>(settings => settings.Rate = rate).BuildServiceProvider();

    private static IOptionsMonitor<Settings> Monitor(int rate) =>
        Services(rate).GetRequiredService<IOptionsMonitor<Settings>>();

    private static Hosted Make(int rate, int monitored, string text, ILogger logger) => new(
        Services(rate).GetRequiredService<IOptions<Settings>>(),
        Monitor(monitored),
        new ConfigurationBuilder().AddInMemoryCollection([new("Fees:Entry", text)]).Build(),
        logger);

    private void Refused(Func<RunOptions, CancellationToken, Estimate> run, string words) => Assert.Contains(
        words, Assert.Throws<CheckpointException>(() => run(Options, default)).Message, StringComparison.Ordinal);

    private sealed class Settings
    {
        public int Rate { get; set; }
    }

    [MonteCarlo]
    private sealed partial class Hosted(
        IOptions<Settings> options, IOptionsMonitor<Settings> monitor, IConfiguration configuration, ILogger logger)
    {
        [Normal(0, 1)] public double X { get; set; }

        [Mean]
        public double Value()
        {
            logger?.Log(LogLevel.Debug, default, X, null, static (_, _) => "A sample");
            return X + options.Value.Rate + monitor.CurrentValue.Rate + configuration["Fees:Entry"].Length;
        }
    }

    [MonteCarlo]
    private sealed partial class Locating(IServiceProvider services)
    {
        public IOptionsMonitor<Settings> Monitor { get; init; }

        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Value() => X + services.GetRequiredService<IOptions<Settings>>().Value.Rate;

        [Mean] public double Named() => X + Monitor.Get("other").Rate;
    }
}
