using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>
/// Proposals for Markov chains. Each is reversible under the standard normal, so a chain takes it exactly if it stays
/// in the region. Step sizes adapt to the share that are taken.
/// </summary>
internal sealed class RegionMoves(SearchRandom random, int dimensions)
{
    // Between the best rates for a random walk in one dimension and in many, 0.44 and 0.23.
    private const double AimedAcceptance = 0.35;

    // The shares of jumps and of redraws. On a plateau, what is sought is the direction in which it ends. More jumps
    // join more symmetric regions, and leave fewer steps within one. Tuned.
    private const double JumpShare = 0.18;
    private const double PlateauJumpShare = 0.55;
    private const double RedrawShare = 0.2;

    // The step's first size and its least, and the most that one proposal may weigh in adapting it. Tuned.
    private const double FirstStep = 0.7;
    private const double LeastStep = 1e-9;
    private const double MostAdaptation = 0.15;

    private double _step = FirstStep;
    private double _redrawn = Math.Max(1, dimensions / 3.0);

    public enum Kind
    {
        /// <summary>The preconditioned Crank–Nicolson step (Cotter, Roberts, Stuart and White, 2013).</summary>
        Step,

        /// <summary>
        /// Draws some coordinates anew, which is quicker where few matter or the inputs are discrete.
        /// </summary>
        Redraw,

        /// <summary>
        /// Keeps the distance from the origin. It carries a chain between regions that no step could join.
        /// </summary>
        Jump,
    }

    [MethodImpl(Lanes.Hot)]
    public Point Propose(Point from, bool isOnPlateau, out Kind kind)
    {
        double choice = random.Uniform() - (isOnPlateau ? PlateauJumpShare : JumpShare);
        kind = choice < 0 ? Kind.Jump : choice < RedrawShare && dimensions > 2 ? Kind.Redraw : Kind.Step;
        if (kind == Kind.Step)
        {
            double[] stepped = random.Normals(dimensions, _step);
            Vectors.AddTo(stepped, Math.Sqrt(1 - (_step * _step)), from.Z);
            return new(stepped);
        }

        double[] z = [.. from.Z];
        for (int i = 0; kind == Kind.Redraw && i < (int)_redrawn; i++)
        {
            z[random.Below(dimensions)] = random.Normal();
        }

        if (kind == Kind.Jump)
        {
            Jump(from, z);
        }

        return new(z);
    }

    [MethodImpl(Lanes.Inline)]
    public void Learn(Kind kind, bool isTaken, int chains)
    {
        double change = 1 + (((isTaken ? 1 : 0) - AimedAcceptance) * Math.Min(MostAdaptation, 1.0 / chains));
        _step = kind == Kind.Step ? Math.Clamp(_step * change, LeastStep, 1) : _step;
        _redrawn = kind == Kind.Redraw ? Math.Clamp(_redrawn * change * change, 1, dimensions) : _redrawn;
    }

    [MethodImpl(Lanes.Hot)]
    private void Jump(Point from, double[] z)
    {
        // A pair is picked in proportion to its sum of squares, which none of these moves changes.
        int i = 0;
        for (double rest = (random.Uniform() * from.Square) - (z[0] * z[0]); rest > 0 && i < dimensions - 1;)
        {
            i++;
            rest -= z[i] * z[i];
        }

        int j = dimensions == 1 ? i : (i + 1 + random.Below(dimensions - 1)) % dimensions;
        switch (dimensions == 1 ? 0 : random.Below(dimensions > 3 ? 7 : 5))
        {
            case 0:
                z[i] = -z[i];
                break;
            case 1:
                Vectors.AddTo(z, -2, from.Z);
                break;
            case 2:
                (double x, double y) = (random.Normal(), random.Normal());
                double scale = Math.Sqrt(((z[i] * z[i]) + (z[j] * z[j])) / ((x * x) + (y * y)));
                (z[i], z[j]) = (scale * x, scale * y);
                break;
            case 3:
                (z[i], z[j]) = (-z[i], -z[j]);
                break;
            case 4 or 5:
                (z[i], z[j]) = (z[j], z[i]);
                break;
            default:
                // Moves a path's excursion to another time.
                int turn = 1 + random.Below(dimensions - 1);
                from.Z.AsSpan(turn).CopyTo(z);
                from.Z.AsSpan(0, turn).CopyTo(z.AsSpan(dimensions - turn));
                break;
        }
    }
}
