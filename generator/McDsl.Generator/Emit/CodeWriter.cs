using System.Text;
using McDsl.Generator.Specs;

namespace McDsl.Generator.Emit;

/// <summary>Writes indented lines, with Unix line ends on every platform.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;
    private bool _gapWanted;

    public void Line(string text)
    {
        if (_gapWanted && !_atBlockStart)
        {
            _text.Append('\n');
        }

        (_gapWanted, _atBlockStart) = (false, false);
        _text.Append(' ', 4 * _depth).Append(text).Append('\n');
    }

    /// <summary>Leaves a blank line, unless a brace comes just before or after.</summary>
    public void Gap() => _gapWanted = true;

    public void Open(string header)
    {
        if (header.Length > 0)
        {
            Line(header);
        }

        Line("{");
        _depth++;
        _atBlockStart = true;
    }

    public void Close()
    {
        _depth--;
        _gapWanted = false;
        Line("}");
        Gap();
    }

    public void Write(IEnumerable<Code> statements, Func<string, string> spell)
    {
        foreach (Code statement in statements)
        {
            _gapWanted |= statement.Text.StartsWith("//", StringComparison.Ordinal);
            _gapWanted &= statement.Text != "else";
            if (statement.Block is { } block)
            {
                Open(spell(statement.Text));
                Write(block, spell);
                Close();
            }
            else
            {
                Line(spell(statement.Text));
            }
        }
    }

    public override string ToString() => _text.ToString();
}
