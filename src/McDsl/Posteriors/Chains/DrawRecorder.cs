using System.Runtime.CompilerServices;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Posteriors;

/// <summary>
/// Hands the states of one block's chains to the estimator, each chain as a replicate, and follows their paths.
/// </summary>
internal sealed class DrawRecorder : IDisposable
{
    private readonly ChainStage _stage;
    private readonly Worker _worker;
    private readonly Population _states;
    private readonly Block _block;
    private readonly int _capacity;
    private readonly PathStore? _store;
    private readonly Population[] _kept;

    // For each trace and lane: its first value, and the sums of deviations from that.
    private readonly (double Centre, double Sum, double Squares)[] _paths;
    private AlignedBuffer _outputs, _part;
    private int _held;
    private long _handed;

    public DrawRecorder(ChainStage stage, Worker worker, Population states, in Block block, PathStore? store)
    {
        (_stage, _worker, _states, _block, _store) = (stage, worker, states, block, store);
        _kept = store is null ? [] : [.. Enumerable.Range(0, states.Count).Select(_ => states.Blank(stage.Steps))];
        _capacity = Math.Min(stage.Steps, Block.MostSamples);
        _paths = new (double, double, double)[stage.Traces * states.Count];
        _outputs.Rent(states.Outputs * states.Count * _capacity);
        _part.Rent(stage.Draws!.SummaryLength);
        for (int i = 0; i < _paths.Length; i++)
        {
            double first = Trace(i / states.Count, i % states.Count);
            _paths[i].Centre = double.IsFinite(first) ? first : 0;
        }
    }

    private int FirstChain => (int)_block.Series * _states.Count;

    /// <summary>Takes the chains' present states, and returns whether all their outputs are finite.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool Record(Span<double> summary)
    {
        if (_held == _capacity)
        {
            HandOver(summary);
        }

        for (int lane = 0; lane < _kept.Length; lane++)
        {
            _kept[lane].Copy(_states, lane, (int)(_handed / _kept.Length) + _held, 1);
        }

        bool isFinite = true;
        Span<double> outputs = _outputs.Span;
        for (int output = 0, place = _held++; output < _states.Outputs; output++)
        {
            foreach (double value in _states.Output(output))
            {
                outputs[place] = value;
                isFinite &= double.IsFinite(value);
                place += _capacity;
            }
        }

        for (int trace = 0, place = 0; place < _paths.Length; trace++)
        {
            for (int lane = 0; lane < _states.Count; lane++)
            {
                ref (double Centre, double Sum, double Squares) path = ref _paths[place++];
                double deviation = Trace(trace, lane) - path.Centre;
                deviation = double.IsFinite(deviation) ? deviation : 0;
                (path.Sum, path.Squares) = (path.Sum + deviation, path.Squares + (deviation * deviation));
            }
        }

        return isFinite;
    }

    public void Finish(Span<double> summary)
    {
        HandOver(summary);
        for (int lane = 0; lane < _kept.Length; lane++)
        {
            _store!.Add(FirstChain + lane, _block.FirstSample, _kept[lane]);
        }

        for (int i = 0; i < _paths.Length; i++)
        {
            (double centre, double sum, double squares) = _paths[i];
            (int trace, int lane) = Math.DivRem(i, _states.Count);
            double shift = sum / _stage.Steps;
            _stage.WritePath(summary, FirstChain + lane, trace, centre + shift, Math.Max(0, squares - (shift * sum)));
        }
    }

    public void Dispose()
    {
        _outputs.Return();
        _part.Return();
    }

    [MethodImpl(Lanes.Inline)]
    private double Trace(int trace, int lane) => trace == _states.Dimensions
        ? _states.LogTarget(lane, 1)
        : _states.Data[(Math.Min(trace, _states.Dimensions) * _states.Stride) + lane];

    private void HandOver(Span<double> summary)
    {
        for (int lane = 0; lane < _states.Count; lane++, _handed += _held)
        {
            for (int output = 0; output < _states.Outputs; output++)
            {
                _outputs.Span.Slice(((output * _states.Count) + lane) * _capacity, _held)
                    .CopyTo(_worker.Values.Output(output));
            }

            long first = _block.FirstSample + _handed;
            _part.Span.Clear();
            _worker.Summarize(new(first, first, _held, _block.Stage, FirstChain + lane, 0), _worker.Values, _part.Span);
            _stage.Draws!.Merge(summary[_stage.DrawsStart..], _part.Span);
        }

        _held = 0;
    }
}
