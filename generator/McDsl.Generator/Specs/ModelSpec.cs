namespace McDsl.Generator.Specs;

// What the emitter needs to know of a model. It holds no symbol or location, so it compares equal after an unrelated
// edit.

/// <summary>A model class.</summary>
/// <param name="FileName">Unique in the compilation, even ignoring case.</param>
/// <param name="Namespace">Null for the global one.</param>
/// <param name="Declarations">Such as "partial class Beam", from the outermost container to the model.</param>
/// <param name="TypeName">The model's type, as its own members can name it.</param>
/// <param name="Inputs">In the order in which they are declared to the run.</param>
/// <param name="Dependences">Calls on the run that tie inputs together.</param>
/// <param name="ShadowedNames">Library names that mean something else inside the model.</param>
internal sealed record ModelSpec(
    string FileName,
    string? Namespace,
    EquatableArray<string> Declarations,
    string TypeName,
    EquatableArray<InputSpec> Inputs,
    EquatableArray<RunCall> Dependences,
    EquatableArray<string> ShadowedNames)
{
    /// <summary>The methods to generate.</summary>
    public EquatableArray<EstimatorSpec> Estimators { get; init; }

    /// <summary>One for each distinct list of outputs that an estimator evaluates.</summary>
    public EquatableArray<KernelSpec> Kernels { get; init; }

    /// <summary>The name of the class that the kernels derive from.</summary>
    public string BaseKernel { get; init; } = "";

    /// <summary>Properties through which kernels reach the primary constructor's parameters.</summary>
    public EquatableArray<CaptureSpec> Captures { get; init; }

    /// <summary>Methods that say how far an event is from happening.</summary>
    public EquatableArray<MarginMethod> Margins { get; init; }

    /// <summary>The classes whose extension members those methods use.</summary>
    public EquatableArray<string> Imports { get; init; }

    /// <summary>Whether it may have code or inputs that the generator cannot see.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>The ids of the warnings that the members which it uses or copies bring with them.</summary>
    public EquatableArray<string> Warnings { get; init; }

    /// <summary>If it has errors, what its methods throw should the user turn those off.</summary>
    public string? Error { get; init; }
}

/// <summary>A call of a method of the runtime's <c>Run</c>.</summary>
internal sealed record RunCall(string Method, EquatableArray<Term> Arguments);

/// <summary>A random input.</summary>
/// <param name="Name">As the user wrote it, without any @.</param>
/// <param name="ElementType">The keyword of its type, or of its elements' type.</param>
/// <param name="IsArray">Whether it is an array.</param>
/// <param name="Declaration">Tells the run of it.</param>
/// <param name="Setter">How to set it where a plain assignment is not allowed.</param>
internal sealed record InputSpec(
    string Name, string ElementType, bool IsArray, RunCall Declaration, HiddenSetter? Setter);

/// <summary>An init-only or inaccessible member, which the kernel sets through an unsafe accessor.</summary>
internal sealed record HiddenSetter(string DeclaringType, string MetadataName, bool IsField);

internal sealed record CaptureSpec(string Type, string Property, string Parameter);

/// <summary>The margin form of one of the user's methods, with its whole declaration.</summary>
internal sealed record MarginMethod(string Name, string Original, string Code);

internal enum Modifier
{
    None,
    Virtual,
    Override,
}

/// <summary>A generated public method.</summary>
/// <param name="Name">Such as MeanOfDeflection.</param>
/// <param name="Modifier">Whether it is virtual, an override, or neither.</param>
/// <param name="ReturnType">The library type of its result.</param>
/// <param name="Summary">Its documentation, as XML.</param>
/// <param name="Kernel">The class that it runs; null if the model has errors.</param>
/// <param name="Setup">Says how to sample.</param>
/// <param name="Result">Computes the result.</param>
internal sealed record EstimatorSpec(
    string Name,
    Modifier Modifier,
    string ReturnType,
    string Summary,
    string? Kernel,
    EquatableArray<RunCall> Setup,
    RunCall Result)
{
    /// <summary>Whether its asynchronous form is generated beside it.</summary>
    public bool HasAsync { get; init; }
}

/// <summary>A class that evaluates some outputs.</summary>
/// <param name="Name">The class's name.</param>
/// <param name="Outputs">In the order of their columns.</param>
/// <param name="Reads">The inputs that they read, in the order of their columns.</param>
/// <param name="ScratchArrays">The model's arrays that they write to.</param>
/// <param name="Traits">Names of the runtime's <c>KernelTraits</c>.</param>
/// <param name="Program">The vector code, if there is any.</param>
/// <param name="WhyScalar">Otherwise the reason that there is none.</param>
/// <param name="Identity">For checkpoints and silos to compare.</param>
internal sealed record KernelSpec(
    string Name,
    EquatableArray<OutputSpec> Outputs,
    EquatableArray<string> Reads,
    EquatableArray<string> ScratchArrays,
    EquatableArray<string> Traits,
    VectorProgram? Program,
    string? WhyScalar,
    IdentitySpec Identity);

/// <summary>What tells a kernel's work from any other.</summary>
/// <param name="Code">A hash of its source.</param>
/// <param name="Changes">The names of members that it writes to, which are not parameters.</param>
/// <param name="Statics">Pairs of a name and a static value that it depends on.</param>
internal sealed record IdentitySpec(string Code, EquatableArray<string> Changes, EquatableArray<PairOf> Statics)
{
    /// <summary>The hash that release 0.1.0 gave, if that overlooked some code.</summary>
    public string? FirstCode { get; init; }

    /// <summary>The type and the name of each static field that it reads, beyond <see cref="Statics"/>.</summary>
    public EquatableArray<PairOf> StaticFields { get; init; } = [];

    /// <summary>The kinds of member, and their type, that Native AOT must show for what it reads.</summary>
    public EquatableArray<PairOf> Dependencies { get; init; } = [];
}

internal sealed record OutputSpec(MemberValue Member, bool IsLikelihood);
