using System.Reflection;
using System.Reflection.Emit;

namespace McDsl.Execution;

/// <summary>
/// Finds the fields that can change a call's answer, by a backward slice (Weiser, 1984) of its compiled code. So it
/// sees what the generator cannot: lambdas, libraries and other generators' members. A field stands for itself in every
/// object. Code behind a delegate or a virtual call joins in as the objects that hold it are met.
/// </summary>
internal sealed class CodeSlice
{
    // A call into a large library reaches thousands of methods, which take seconds to slice. Past these limits, every
    // field of every object counts as needed.
    private const int MostMethodsOfModelsModule = 5000;
    private const int MostMethodsOfLibrary = 300;

    private readonly Dictionary<MethodBase, MethodSlice?> _methods = [];
    private readonly List<MethodSlice> _slices = [];
    private readonly Dictionary<(Module, int), FieldUse> _uses = [];
    private readonly HashSet<FieldInfo> _statics = [];
    private readonly HashSet<Type> _neededArrays = [];
    private readonly HashSet<Type> _called = [];
    private readonly Dictionary<Module, int> _methodsLeft = [];
    private readonly Dispatch _dispatch = new();

    /// <param name="roots">The methods whose results and effects make the answer.</param>
    /// <param name="model">The class of the user's instance.</param>
    public CodeSlice(IEnumerable<MethodBase> roots, Type model)
    {
        _methodsLeft[model.Module] = MostMethodsOfModelsModule;

        // A record's own methods read every field, and nobody prints or compares a model in the course of a sample.
        _dispatch.AddType(model);
        IEnumerable<MethodBase> callbacks = Dispatch.CallbacksOf(model)
            .Where(method => method.Name is not (nameof(ToString) or nameof(Equals) or nameof(GetHashCode)));
        foreach (MethodBase root in roots.Concat(callbacks))
        {
            Enter(root)?.NeedResult();
        }

        Solve();
    }

    /// <summary>Grows whenever more is known of the fields.</summary>
    public int Progress { get; private set; }

    public Habits Habits { get; private set; }

    public IEnumerable<FieldInfo> Statics => _statics;

    /// <summary>The user's types of which the code may make or be given an object.</summary>
    public IEnumerable<Type> Types => _dispatch.Types;

    public FieldUse UseOf(FieldInfo field) => _uses.GetValueOrDefault((field.Module, field.MetadataToken));

    /// <summary>Whether a method that a type declares bears on the answer.</summary>
    public bool Calls(Type type) => _called.Contains(type);

    /// <summary>The virtual methods of a class that may be called.</summary>
    public IEnumerable<MethodBase> CalledOn(Type type) => Dispatch.VirtualsOf(type).Where(_methods.ContainsKey);

    /// <summary>Takes in that the code may be given an object of a type.</summary>
    public void Meet(Type type)
    {
        if (AddType(type))
        {
            Solve();
        }
    }

    /// <summary>Takes in that the code may be given a delegate.</summary>
    public void Meet(Delegate call)
    {
        if (_dispatch.AddDelegate(call.GetType(), call.Method, isGiven: true))
        {
            Enter(call.Method)?.NeedResult();
            Solve();
        }
    }

    private bool AddType(Type type)
    {
        if (!_dispatch.AddType(type))
        {
            return false;
        }

        foreach (MethodBase callback in Dispatch.CallbacksOf(type))
        {
            Enter(callback)?.NeedResult();
        }

        return true;
    }

    /// <summary>Gives null for a method whose code is not ours to read.</summary>
    private MethodSlice? Enter(MethodBase method)
    {
        if (_methods.TryGetValue(method, out MethodSlice? slice) || method.DeclaringType?.IsUsers() != true)
        {
            return slice;
        }

        int left = _methodsLeft.GetValueOrDefault(method.Module, MostMethodsOfLibrary);
        if (left == 0)
        {
            Learn(Habits.ReadsUnnamedFields | Habits.ChangesItems);
            return null;
        }

        if (MethodCode.Of(method) is { Instructions.Length: > 0 } code && !Marks.IgnoresGetter(method))
        {
            _slices.Add(slice = new(code));
            _methodsLeft[method.Module] = left - 1;
        }

        return _methods[method] = slice;
    }

    private void Learn(Habits habits)
    {
        Progress += Habits.Has(habits) ? 0 : 1;
        Habits |= habits;
    }

    private void Solve()
    {
        long Known() => Progress + _slices.Sum(slice => slice.Progress + 1L) + _dispatch.Count;
        for (long before = -1; before != Known();)
        {
            before = Known();
            for (int method = 0; method < _slices.Count; method++)
            {
                Grow(_slices[method]);
            }
        }
    }

    private void Grow(MethodSlice slice)
    {
        bool isNeeded = slice.NeedsResult || slice.Effects.Has(Effects.Memory);
        Learn(slice.Code.Catches && isNeeded ? Habits.Catches : Habits.None);
        for (int before = -1; before != slice.Progress;)
        {
            before = slice.Progress;
            for (int index = slice.Code.Instructions.Length - 1; index >= 0; index--)
            {
                Visit(slice, index);
            }

            slice.NeedDecidingBranches();
        }
    }

    private void Visit(MethodSlice slice, int index)
    {
        Instruction instruction = slice.Code.Instructions[index];
        if (!instruction.MayReturn && !Habits.Has(Habits.Catches) && slice.Code.IsUnderstood)
        {
            return;
        }

        Effects effects = instruction.Step switch
        {
            Step.StoreField => Store(slice, instruction),
            Step.StoreIndirect => WriteThrough(slice, instruction, 0),
            Step.Call => Call(slice, instruction),
            _ => Effects.None,
        };
        slice.Add(effects);
        bool isNeeded = effects != Effects.None || !slice.Code.IsUnderstood || instruction.Step switch
        {
            Step.Return => slice.NeedsResult && instruction.Inputs.Length > 0,
            Step.StoreVariable => slice.NeedsVariable(instruction.Variable),
            Step.Throw => Habits.Has(Habits.Catches),
            _ => false,
        };
        if (isNeeded)
        {
            slice.Need(index);
        }

        NoteOperand(slice, index, instruction);
        if (slice.Needs(index))
        {
            NeedInputs(slice, instruction);
        }
    }

    private void NoteOperand(MethodSlice slice, int index, Instruction instruction)
    {
        if (instruction is { Step: Step.LoadField or Step.FieldAddress, Field: { } field })
        {
            Use(field, FieldUse.Read | (slice.Needs(index) ? FieldUse.Needed : 0)
                | (instruction.Step == Step.FieldAddress ? FieldUse.Written : 0));
        }
        else if (instruction is { Step: Step.MethodPointer, Method: { } method })
        {
            // The next instruction makes the delegate.
            Type? kind = slice.Code.Instructions[index + 1].Method?.DeclaringType;
            foreach (MethodBase target in _dispatch.Targets(method))
            {
                _dispatch.AddDelegate(kind ?? typeof(Delegate), target, isGiven: false);
                Enter(target)?.NeedResult();
            }
        }
        else if (instruction.Operand is Type type && instruction.Code.Name is "box" or "constrained.")
        {
            AddType(type);
        }
    }

    private void NeedInputs(MethodSlice slice, Instruction instruction)
    {
        if (instruction.Step is Step.LoadVariable or Step.VariableAddress)
        {
            slice.NeedVariable(instruction.Variable);
        }

        // Of a call that can only go to one method that we read, the arguments count as far as that needs them.
        MethodSlice? only = instruction is { Step: Step.Call, Method: { IsVirtual: false } called }
            && instruction.Code != OpCodes.Newobj ? Enter(called) : null;
        for (int input = 0; input < instruction.Inputs.Length; input++)
        {
            if (only?.NeedsVariable(input) != false)
            {
                slice.Need(instruction.Inputs[input]);
            }
        }

        if (instruction.Step != Step.Call)
        {
            return;
        }

        foreach (MethodBase target in instruction.Method is { } method ? _dispatch.Targets(method) : [])
        {
            Enter(target)?.NeedResult();
            Learn(KnownMethods.HabitsOf(target));
            Progress += target.DeclaringType is { } owner && _called.Add(owner) ? 1 : 0;
        }
    }

    private void Use(FieldInfo field, FieldUse use)
    {
        FieldUse known = UseOf(field);
        bool isNewStatic = field.IsStatic && field.DeclaringType?.IsUsers() == true && _statics.Add(field);
        Progress += (known | use) != known || isNewStatic ? 1 : 0;
        _uses[(field.Module, field.MetadataToken)] = known | use;
        if (use.Has(FieldUse.Needed) && field.FieldType.IsArray)
        {
            _neededArrays.Add(field.FieldType);
        }
    }

    // Two fields may hold one array.
    private bool IsNeeded(FieldInfo field) => Habits.Has(Habits.ReadsUnnamedFields) || UseOf(field).Has(FieldUse.Needed)
        || field.DeclaringType?.IsUsers() != true || _neededArrays.Contains(field.FieldType);

    private Effects Store(MethodSlice slice, Instruction store)
    {
        if (store.Field is not { } field)
        {
            return Effects.Memory;
        }

        if (!UseOf(field).Has(FieldUse.Updated))
        {
            bool isAlsoRead = slice.Code.Instructions.Any(one => one.Step == Step.LoadField && one.Field == field);
            Use(field, FieldUse.Written | (isAlsoRead ? FieldUse.Updated : 0));
        }

        // A struct is copied whole, so its fields are read without being named.
        return field is { IsStatic: false, DeclaringType.IsValueType: true } ? WriteThrough(slice, store, 0)
            : IsNeeded(field) ? Effects.Memory
            : Effects.None;
    }

    /// <summary>Whether it matters that an instruction changes what one of its inputs refers to.</summary>
    private Effects WriteThrough(MethodSlice slice, Instruction writer, int input)
    {
        bool Matters(int index) => slice.Code.Instructions[index] switch
        {
            { Step: Step.VariableAddress, Variable: var variable } =>
                slice.NeedsVariable(variable) || KnownMethods.IsView(slice.Code.Variables[variable]),
            { Code.Name: "newarr" or "newobj" } => slice.Needs(index),
            { Code.Name: "ldelema", Inputs: [var arrays, _] } => arrays.Any(Matters),

            // What the code itself has put in a field, it may also hold in a variable.
            var source => FieldBehind(source) is not { } field || IsNeeded(field)
                || field is { IsStatic: false, DeclaringType.IsValueType: true }
                || (source.Step != Step.FieldAddress && UseOf(field).Has(FieldUse.Written)),
        };
        bool IsItems(int index) => slice.Code.Instructions[index] is var source && source.Step == Step.VariableAddress
            ? KnownMethods.IsView(slice.Code.Variables[source.Variable])
            : source is not ({ Step: Step.FieldAddress } or { Code.Name: "newarr" or "newobj" });

        Learn(!slice.Code.IsUnderstood || writer.Inputs[input].Any(IsItems) ? Habits.ChangesItems : Habits.None);
        return !slice.Code.IsUnderstood || writer.Inputs[input].Any(Matters) ? Effects.Memory : Effects.None;
    }

    /// <summary>The field that an instruction reads, itself or through a plain getter.</summary>
    private FieldInfo? FieldBehind(Instruction source)
    {
        if (source is { Step: Step.Call, Method: { IsVirtual: false, IsSpecialName: true } getter })
        {
            return Enter(getter)?.Code.Instructions is { Length: <= 3 } and [.., { Step: Step.LoadField } load, _]
                ? load.Field
                : null;
        }

        return source.Step is Step.LoadField or Step.FieldAddress ? source.Field : null;
    }

    private Effects Call(MethodSlice slice, Instruction call)
    {
        if (call.Method is not { DeclaringType: { } owner } called)
        {
            return Effects.Memory;
        }

        if (KnownMethods.IsIdle(called))
        {
            return Effects.None;
        }

        Type[] given = [.. owner.GenericTypeArguments, .. called.IsGenericMethod ? called.GetGenericArguments() : []];
        Array.ForEach(call.Code == OpCodes.Newobj ? [owner, .. given] : given, type => AddType(type));
        if (owner.IsAssignableTo(typeof(Delegate)) && called.Name == nameof(Action.Invoke))
        {
            return _dispatch.Delegates(owner).Aggregate(Effects.None, (all, target) => all | Invoke(target));
        }

        Effects effects = Effects.None;
        foreach (MethodBase target in _dispatch.Targets(called))
        {
            effects |= Enter(target)?.Effects
                ?? (target.IsAbstract && owner.IsUsers() ? Effects.None : CallUnseen(slice, call, target));
        }

        return effects;
    }

    // A callback that the caller gave is a log, unless its own code writes to what the outputs need.
    private Effects Invoke((MethodBase Method, bool IsGiven) target) => target.IsGiven
        ? (Enter(target.Method)?.Effects ?? Effects.None) & Effects.Memory
        : Enter(target.Method)?.Effects ?? (KnownMethods.IsIdle(target.Method) ? Effects.None : Effects.Memory);

    private Effects CallUnseen(MethodSlice slice, Instruction call, MethodBase called)
    {
        IEnumerable<FieldInfo?> FieldsBehind(int input) =>
            call.Inputs[input].Select(source => FieldBehind(slice.Code.Instructions[source]));
        if (!KnownMethods.TouchesOnlyItsArguments(called) || !slice.Code.IsUnderstood)
        {
            // A writer that is kept in a field is a log.
            if (called.DeclaringType!.IsAssignableTo(typeof(TextWriter)) && call.Inputs.Length > 0
                && !FieldsBehind(0).Contains(null))
            {
                return Effects.None;
            }

            bool mayWrite = KnownMethods.MayWrite(called);
            Learn(mayWrite && called.Module != typeof(CodeSlice).Module ? Habits.ChangesItems : Habits.None);
            return Effects.Outside | (mayWrite ? Effects.Memory : Effects.None);
        }

        Effects effects = KnownMethods.CallsBack(called) ? Effects.Memory : Effects.None;
        int firstParameter = call.Inputs.Length - called.GetParameters().Length;
        for (int input = 0; input < call.Inputs.Length; input++)
        {
            FieldUse use = (input == 0 && KnownMethods.Fills(called) ? FieldUse.Filled : 0)
                | (KnownMethods.Enumerates(called) ? FieldUse.Enumerated : 0);
            foreach (FieldInfo field in FieldsBehind(input).OfType<FieldInfo>())
            {
                Use(field, use);
            }

            effects |= KnownMethods.Writes(called, input - firstParameter) ? WriteThrough(slice, call, input) : 0;
        }

        return effects;
    }
}
