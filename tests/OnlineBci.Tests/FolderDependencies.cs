using System.Reflection;
using Mono.Cecil;

namespace OnlineBci.Tests;

/// <summary>
/// Which types of a compiled project use which, in signatures, attributes and method bodies. A type's folder is its namespace.
/// The compiler copies constants into their users, so a use of a constant alone does not show.
/// </summary>
internal static class FolderDependencies
{
    /// <summary>The project's own folder.</summary>
    public const string Root = "(root)";

    /// <summary>Each folder that is not listed, and each use of a folder that is listed after its user's.</summary>
    /// <param name="project">The assembly's name.</param>
    /// <param name="order">The folders, from the lowest up.</param>
    /// <param name="exempt">The name of the one type that may use any folder.</param>
    public static string[] Violations(string project, string[] order, string? exempt = null)
    {
        using var module = ModuleDefinition.ReadModule(Assembly.Load(project).Location);
        var root = project.StartsWith("OnlineBci.", StringComparison.Ordinal) ? project : "OnlineBci";
        string FolderOf(TypeReference type) => type.Namespace == root ? Root : type.Namespace.Replace($"{root}.", "");
        int Level(TypeReference type) => Array.IndexOf(order, FolderOf(type));

        var types = module.Types.Where(IsHandWritten).ToDictionary(type => type.FullName);
        var unlisted = types.Values.Where(type => Level(type) < 0).Select(type => $"The folder '{FolderOf(type)}' is not listed.");
        var upward =
            from user in types.Values
            where user.Name != exempt && Level(user) >= 0
            from reference in UsedBy(user).SelectMany(Parts)
            let used = types.GetValueOrDefault(Outermost(reference).FullName)
            where used is not null && Level(used) > Level(user)
            select $"{FolderOf(user)}/{user.Name} uses {FolderOf(used)}/{used.Name}";
        return [.. unlisted.Concat(upward).Distinct().Order()];
    }

    // Generated types have names that C# cannot spell, or lie in the framework's namespaces. Top-level statements become Program.
    private static bool IsHandWritten(TypeDefinition type) =>
        !type.Name.StartsWith('<') && type.FullName != "Program" && type.Namespace.Split('.')[0] is not ("System" or "Microsoft");

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    // Lambdas, iterators and async methods are compiled into nested types.
    private static IEnumerable<object?> UsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. Constraints(type),
        .. type.Fields,
        .. type.Methods.SelectMany(UsedBy),
        .. type.Fields.Concat<IMemberDefinition>(type.Properties).Concat(type.Events).Append(type).SelectMany(m => m.CustomAttributes),
        .. type.NestedTypes.SelectMany(UsedBy),
    ];

    private static IEnumerable<object?> UsedBy(MethodDefinition method) =>
    [
        method,
        .. Constraints(method),
        .. method.CustomAttributes,
        .. method.Parameters.SelectMany(parameter => parameter.CustomAttributes),
        .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
        .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
        .. method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [],
    ];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider generic) =>
        generic.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(constraint => constraint.ConstraintType);

    /// <summary>The plain types that a reference is made of, such as List and Cue for a field of the type List&lt;Cue&gt;[].</summary>
    private static IEnumerable<TypeReference> Parts(object? reference) => reference switch
    {
        GenericParameter => [],
        GenericInstanceType type => PartsOf([type.ElementType, .. type.GenericArguments]),
        TypeSpecification type => Parts(type.ElementType),
        TypeReference type => [type],
        GenericInstanceMethod method => PartsOf([method.ElementMethod, .. method.GenericArguments]),
        MethodReference method => PartsOf([method.DeclaringType, method.ReturnType, .. method.Parameters.Select(p => p.ParameterType)]),
        FieldReference field => PartsOf([field.DeclaringType, field.FieldType]),
        CustomAttribute attribute => PartsOf([attribute.Constructor, .. attribute.ConstructorArguments.Select(given => given.Value)]),
        _ => [],
    };

    private static IEnumerable<TypeReference> PartsOf(object?[] references) => references.SelectMany(Parts);
}
