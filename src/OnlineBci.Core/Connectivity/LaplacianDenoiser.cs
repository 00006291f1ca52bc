using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Connectivity;

/// <summary>What becomes of the eigenvalues between the kept ones.</summary>
public enum DenoisingRule
{
    /// <summary>They become 0, as in the paper.</summary>
    Discard,

    /// <summary>They become their mean.</summary>
    Level,

    /// <summary>They stay: no denoising.</summary>
    None,
}

/// <summary>Keep the <paramref name="Low"/> smallest and <paramref name="High"/> largest eigenpairs (N_L and N_H).</summary>
internal sealed record Denoising(DenoisingRule Rule, int Low, int High)
{
    public static Denoising None { get; } = new(DenoisingRule.None, 0, 0);

    /// <summary>Keeps the same share of the eigenpairs at each end.</summary>
    public static Denoising Keeping(double share, int channels, DenoisingRule rule) =>
        new(rule, (int)(share * channels), (int)(share * channels));

    public override string ToString() =>
        Rule == DenoisingRule.None ? "none" : $"{Rule.ToString().ToLowerInvariant()}, N_L = {Low}, N_H = {High}";
}

/// <summary>Subspace denoising of a Laplacian (the paper's Algorithm 1).</summary>
/// <remarks>Only the eigenpairs between the kept ones change, so only they are found: L′ = L + Σ (λ′ᵢ − λᵢ) uᵢ uᵢᵀ.</remarks>
internal sealed class LaplacianDenoiser
{
    private readonly DenoisingRule _rule;
    private readonly EigenRange? _middle;
    private readonly Matrix _scaled;
    private readonly Matrix _change;

    public LaplacianDenoiser(int channels, Denoising denoising)
    {
        var count = denoising.Rule == DenoisingRule.None ? 0 : channels - denoising.Low - denoising.High;
        _rule = denoising.Rule;
        _middle = count > 0 ? new EigenRange(channels, denoising.Low, count) : null;
        _scaled = new(count, channels);
        _change = new(channels, channels);
    }

    /// <summary>Works in place.</summary>
    public void Denoise(Matrix laplacian)
    {
        if (_middle is null)
        {
            return;
        }

        _middle.Decompose(laplacian);
        var level = 0.0;
        foreach (var value in _rule == DenoisingRule.Level ? _middle.Values : [])
        {
            level += value / _scaled.Rows;
        }

        for (var i = 0; i < _scaled.Rows; i++)
        {
            _middle.Vectors[i].CopyTo(_scaled[i]);
            Vectors.Scale(_scaled[i], level - _middle.Values[i]);
        }

        Products.Symmetric(_scaled, _middle.Vectors, _change);
        laplacian.Add(_change);
    }
}
