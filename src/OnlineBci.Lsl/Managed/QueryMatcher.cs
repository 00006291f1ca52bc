using System.Xml;
using System.Xml.XPath;

namespace OnlineBci.Lsl.Managed;

/// <summary>A stranger's XPath predicate, run on a budget: nested counts can otherwise take years.</summary>
internal sealed class QueryMatcher
{
    private const int CharactersPerStep = 16;

    private readonly XPathExpression? _expression;
    private Deadline _deadline = Deadline.Never;
    private int _steps;

    public QueryMatcher(string predicate)
    {
        predicate = string.IsNullOrWhiteSpace(predicate) ? "true()" : predicate;
        try
        {
            _expression = predicate.Length > LslLimits.QueryChars ? null : XPathExpression.Compile(predicate, ElementNames.AnyPrefix());
        }
        catch (XPathException)
        {
            // A malformed query matches nothing.
        }
    }

    /// <summary>Whether the predicate is well formed, and has stayed within its budget.</summary>
    public bool IsConclusive => _expression is not null && _steps <= LslLimits.QuerySteps;

    /// <summary>The <c>info</c> element of a stream's full XML, ready for <see cref="Matches"/>.</summary>
    public static XPathNavigator Index(string xml)
    {
        using var reader = XmlReader.Create(new StringReader(xml));
        return new XPathDocument(reader).CreateNavigator().SelectSingleNode("info")!;
    }

    public bool Matches(XPathNavigator info)
    {
        if (_expression is null || _steps > LslLimits.QuerySteps)
        {
            return false;
        }

        try
        {
            return new MeteredNavigator(info.Clone(), this).Evaluate(_expression) switch
            {
                bool truth => truth,
                double number => number is < 0 or > 0,
                string text => text.Length > 0,
                var nodes => nodes is XPathNodeIterator iterator && iterator.MoveNext(),
            };
        }
        catch (Exception e)
            when (e is XPathException or ArgumentException or InvalidOperationException or FormatException or OverflowException)
        {
            return false;
        }
    }

    private T Spend<T>(T result, int cost = 1)
    {
        // The clock starts late, so that a pause of the process cannot fail an everyday query.
        const int UntimedSteps = 1000;
        if (_steps > UntimedSteps && _deadline == Deadline.Never)
        {
            _deadline = Deadline.After(LslLimits.QueryTime);
        }

        _steps = _deadline.Passed ? LslLimits.QuerySteps + 1 : _steps + cost;
        return _steps <= LslLimits.QuerySteps ? result : throw new XPathException("The query costs too much.");
    }

    private sealed class MeteredNavigator(XPathNavigator inner, QueryMatcher meter) : XPathNavigator
    {
        private XPathNavigator Inner => inner;

        public override string BaseURI => "";

        public override bool IsEmptyElement => inner.IsEmptyElement;

        public override string LocalName => Name[(Name.IndexOf(':') + 1)..];

        /// <summary>As its sender spelt it: see <see cref="ElementNames"/>.</summary>
        public override string Name => XmlConvert.DecodeName(inner.Name);

        public override string NamespaceURI => Prefix;

        public override XmlNameTable NameTable => inner.NameTable;

        public override XPathNodeType NodeType => inner.NodeType;

        public override string Prefix => Name[..Math.Max(Name.IndexOf(':'), 0)];

        public override string Value
        {
            get
            {
                var text = inner.Value;
                return meter.Spend(text, 1 + (text.Length / CharactersPerStep));
            }
        }

        public override XPathNavigator Clone() => meter.Spend(new MeteredNavigator(inner.Clone(), meter));

        public override XmlNodeOrder ComparePosition(XPathNavigator? nav) =>
            meter.Spend(inner.ComparePosition((nav as MeteredNavigator)?.Inner));

        public override bool IsSamePosition(XPathNavigator other) =>
            meter.Spend(other is MeteredNavigator m && inner.IsSamePosition(m.Inner));

        public override bool MoveTo(XPathNavigator other) => meter.Spend(other is MeteredNavigator m && inner.MoveTo(m.Inner));

        public override bool MoveToFirstAttribute() => meter.Spend(inner.MoveToFirstAttribute());

        public override bool MoveToFirstChild() => meter.Spend(inner.MoveToFirstChild());

        public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToId(string id) => false;

        public override bool MoveToNext() => meter.Spend(inner.MoveToNext());

        public override bool MoveToNextAttribute() => meter.Spend(inner.MoveToNextAttribute());

        public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToParent() => meter.Spend(inner.MoveToParent());

        public override bool MoveToPrevious() => meter.Spend(inner.MoveToPrevious());
    }
}
