using System.Runtime.CompilerServices;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Runs second-order sections on all channels at once, in transposed direct form II.</summary>
internal sealed unsafe class IirFilter(Biquad[] sections, int channels)
{
    private readonly Matrix _state = new(2 * sections.Length, channels);

    public void Reset() => _state.Elements.Clear();

    public void Reset(int channel) => _state.ClearColumn(channel);

    /// <summary>Filters some samples, from rows of one matrix into rows of another of the same width.</summary>
    public void Step(Matrix input, int inputRow, Matrix output, int outputRow, int count = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Math.Min(input.Rows - inputRow, output.Rows - outputRow));
        for (var done = 0; done < count; done += 2)
        {
            ref double from = ref input[inputRow + done, 0], to = ref output[outputRow + done, 0];
            if (WideLanes.IsSupported)
            {
                Step<WideLanes>(ref from, ref to, isPair: done + 1 < count);
            }
            else
            {
                Step<PortableLanes>(ref from, ref to, isPair: done + 1 < count);
            }
        }
    }

    // Stores limit its speed, and a pair of samples stores the state only once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<T>(ref double input, ref double output, bool isPair)
        where T : struct, ILanes<T>
    {
        fixed (double* first = &input, target = &output, state = &_state.Origin)
        {
            // A flat channel's state would decay into subnormal numbers, which are slow on many processors.
            var floor = T.All(1e-100);
            nint stride = _state.Stride, count = channels;
            double* source = first, near = state, far = state + stride;
            foreach (ref readonly var section in sections.AsSpan())
            {
                T b0 = T.All(section.B0), b1 = T.All(section.B1), b2 = T.All(section.B2), a1 = T.All(-section.A1), a2 = T.All(-section.A2);
                for (nint j = 0; j < count; j += T.Count)
                {
                    T x = T.Load(source + j), y = T.MultiplyAdd(b0, x, T.Load(near + j));
                    var soon = T.MultiplyAdd(a1, y, T.MultiplyAdd(b1, x, T.Load(far + j)));
                    var later = T.MultiplyAdd(a2, y, T.MultiplyAdd(b2, x, floor));
                    y.Store(target + j);
                    if (isPair)
                    {
                        x = T.Load(source + stride + j);
                        y = T.MultiplyAdd(b0, x, soon);
                        soon = T.MultiplyAdd(a1, y, T.MultiplyAdd(b1, x, later));
                        later = T.MultiplyAdd(a2, y, T.MultiplyAdd(b2, x, floor));
                        y.Store(target + stride + j);
                    }

                    soon.Store(near + j);
                    later.Store(far + j);
                }

                source = target;
                near += 2 * stride;
                far += 2 * stride;
            }
        }
    }
}
