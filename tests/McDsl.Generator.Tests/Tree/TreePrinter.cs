using System.Text;
using McDsl.Generator.Common;
using McDsl.Generator.Ir;

namespace McDsl.Generator.Tests;

/// <summary>Prints functions of the tree, and those that they call, with callers first.</summary>
/// <param name="hasShapes">Whether variables have been given their shapes.</param>
internal sealed class TreePrinter(bool hasShapes)
{
    private readonly StringBuilder _text = new();
    private readonly List<Function> _functions = [];
    private readonly Dictionary<object, string> _names = [];
    private readonly HashSet<Label> _targets = [];
    private Function _function;

    public string Print(IEnumerable<Function> outputs)
    {
        _functions.AddRange(outputs);
        for (int i = 0; i < _functions.Count; i++)
        {
            _function = _functions[i];
            _targets.UnionWith(_function.Body.SelfAndDescendants().OfType<Exit>().Select(exit => exit.Target));
            string parameters = string.Join(", ", _function.Parameters.Select(Declared));
            string head = $"{(_function.IsInline ? "inline " : "")}{Name(_function, _function.Name)}({parameters})";
            Block(head, _function.Body.Body, depth: 0);
        }

        return _text.ToString().TrimEnd();
    }

    // Things that share a name are numbered.
    private string Name(object thing, string name) => _names.TryGetValue(thing, out string known) ? known
        : _names[thing] = Enumerable.Range(1, 999).Select(n => n == 1 ? name : $"{name}{n}").First(
            free => !_names.ContainsValue(free));

    private string Name(Variable variable) => variable == _function.Mask ? "active" : Name(variable, variable.Name);

    private string Name(Label label) => Name(label, "@" + label.Name);

    private string Declared(Variable variable) =>
        $"{(hasShapes ? Syntax.Camel($"{variable.Shape} ") : "")}{variable.Type} {Name(variable)}";

    private string Marked(string keyword, Label end) =>
        keyword + (_targets.Contains(end) ? " " + Name(end) : "") + (end.IsDivergent ? " divergent" : "");

    private void Line(string text, int depth) => _text.Append(' ', 2 * depth).Append(text).Append('\n');

    private void Block(string head, List<Stmt> block, int depth)
    {
        if (head is not ("else" or "start" or "head" or "step") || block.Count > 0)
        {
            Line(head, depth);
            block.ForEach(statement => Print(statement, depth + 1));
        }
    }

    private void Print(Stmt statement, int depth)
    {
        string value = statement.Value is null ? null : Print(statement.Value);
        switch (statement)
        {
            case If branch:
                Block($"if {value}", branch.Then, depth);
                Block("else", branch.Otherwise, depth);
                break;
            case Loop loop:
                string test = value is null ? "" : $" while {value}";
                Line(Marked(loop.IsLong ? "long loop" : "loop", loop.End) + test, depth);
                Block("start", loop.Start, depth + 1);
                Block("head", loop.Head, depth + 1);
                Block(Marked("body", loop.Body.End), loop.Body.Body, depth + 1);
                Block("step", loop.Step, depth + 1);
                break;
            case Scope scope:
                Block(Marked("scope", scope.End), scope.Body, depth);
                break;
            case VerbatimStmt kept:
                Block($"verbatim {Syntax.Excerpt(kept.Source).Split(' ')[0]} ...", [.. kept.Children], depth);
                break;
            case not Comment:
                bool isMasked = statement.Mask is { } mask && mask != _function.Mask && statement.IsPinned;
                Line(Simple(statement, value) + (isMasked ? $" under {Name(statement.Mask)}" : ""), depth);
                break;
        }
    }

    private string Simple(Stmt statement, string value) => statement switch
    {
        Declare declaration => Declared(declaration.Variable) + (value is null ? "" : $" = {value}"),
        Assign assignment =>
            $"{Name(assignment.Variable)} {(assignment.IsPartial ? "partly " : "")}{assignment.Combines}= {value}",
        Notice notice => $"notice {notice.Warning} if {value}",
        Exit exit => exit.Target == _function.Body.End ? $"return {value}".TrimEnd() : $"exit {Name(exit.Target)}",
        Carry carry => $"{(carry.IsSave ? "save" : "restore")} {Name(carry.Variable)} in {carry.Slot}",
        _ => $"{Syntax.Camel(statement.GetType().Name)} {value}".TrimEnd(),
    };

    private string Print(Expr value)
    {
        string operands = string.Join(", ", value.Operands.Select(Print));
        if (value is Call { Function: var callee } && !_functions.Contains(callee))
        {
            _functions.Add(callee);
        }

        return value switch
        {
            Literal literal => literal.IsDefault ? "default" : Syntax.Literal(literal.Value),
            VariableRead read => Name(read.Variable),
            InputRead read => $"input.{read.Input.Name}",
            Hoisted field => $"hoisted[{Print(field.Value)}]",
            Call call => $"call {Name(call.Function, call.Function.Name)}({operands})",
            Apply { Op: MemberOp { Code: Opcode.Field, Receiver: Receiver.Model } field } => $"model.{field.Name}",
            Apply { Op: { Code: Opcode.Field or Opcode.Opaque or Opcode.Function } op } =>
                $"{op.Code} {op.Name}({operands})",
            Apply { Op.Code: Opcode.Verbatim } => $"`{value.Source}`",
            Apply { Op: OverflowOp test } => $"Overflows {test.Tested}({operands})",
            _ => $"{((Apply)value).Op.Code}({operands})",
        };
    }
}
