using System.Runtime.CompilerServices;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Runs second-order sections on all channels at once, in transposed direct form II.</summary>
internal sealed unsafe class IirFilter(Biquad[] sections, int channels)
{
    private readonly Matrix _state = new(2 * sections.Length, channels);

    public void Reset() => _state.Elements.Clear();

    public void Reset(int channel) => _state.ClearColumn(channel);

    /// <summary>Filters one sample, from a row of one matrix into a row of another.</summary>
    public void Step(Matrix input, int inputRow, Matrix output, int outputRow)
    {
        if (WideLanes.IsSupported)
        {
            Step<WideLanes>(ref input[inputRow, 0], ref output[outputRow, 0]);
        }
        else
        {
            Step<PortableLanes>(ref input[inputRow, 0], ref output[outputRow, 0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<T>(ref double input, ref double output)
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
                    var x = T.Load(source + j);
                    var y = T.MultiplyAdd(b0, x, T.Load(near + j));
                    T.MultiplyAdd(a1, y, T.MultiplyAdd(b1, x, T.Load(far + j))).Store(near + j);
                    T.MultiplyAdd(a2, y, T.MultiplyAdd(b2, x, floor)).Store(far + j);
                    y.Store(target + j);
                }

                source = target;
                near += 2 * stride;
                far += 2 * stride;
            }
        }
    }
}
