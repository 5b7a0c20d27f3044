using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace McDsl.Tests;

/// <summary>Counts the samples that each silo answers, in the runs of the thread that made it.</summary>
internal sealed class Tally : ConcurrentDictionary<string, long>, IDisposable
{
    private readonly MeterListener _listener = new();

    public Tally()
    {
        int thread = Environment.CurrentManagedThreadId;
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "mcdsl.cluster.samples")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((_, samples, tags, _) =>
        {
            if (Environment.CurrentManagedThreadId == thread)
            {
                AddOrUpdate((string)tags[0].Value, samples, (_, before) => before + samples);
            }
        });
        _listener.Start();
    }

    public long Total => Values.Sum();

    public void Dispose() => _listener.Dispose();
}
