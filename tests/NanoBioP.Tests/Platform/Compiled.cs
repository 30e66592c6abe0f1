using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBioP.Tests.Platform;

/// <summary>Reads what the compiler made of our code.</summary>
internal static class Compiled
{
    /// <summary>Core as built against nanoFramework's mscorlib, in the configuration of these tests.</summary>
    public static ModuleDefinition NanoCore()
    {
        string output = Path.GetRelativePath(Repo.PathOf("tests/NanoBioP.Tests"), AppContext.BaseDirectory);
        return Read(Repo.PathOf(Path.Combine("firmware/Core.Nano", output, "NanoBioP.Core.Nano.dll")));
    }

    public static ModuleDefinition Read(string path)
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(Path.GetDirectoryName(path));
        return ModuleDefinition.ReadModule(path, new ReaderParameters { InMemory = true, AssemblyResolver = resolver });
    }

    /// <summary>The namespace, which a nested type takes from its outermost parent.</summary>
    public static string Home(this TypeReference type) => type.DeclaringType?.Home() ?? type.Namespace;

    public static IEnumerable<TypeDefinition> WithNested(this TypeDefinition type) => type.NestedTypes.SelectMany(WithNested).Prepend(type);

    public static IEnumerable<Instruction> Code(this MethodDefinition method) => method.HasBody ? method.Body.Instructions : [];

    /// <summary>The types named in a type's bases and fields, with the parts of arrays and generics.</summary>
    public static IEnumerable<TypeReference> DeclaredTypes(this TypeDefinition type) =>
        type.Fields.Select(field => field.FieldType).Concat(type.Interfaces.Select(i => i.InterfaceType)).Append(type.BaseType).SelectMany(Parts);

    /// <summary>The types named in a method's signature, locals, handlers and instructions.</summary>
    public static IEnumerable<TypeReference> UsedTypes(this MethodDefinition method)
    {
        IEnumerable<TypeReference> inBody = method.HasBody
            ? method.Body.Variables.Select(local => local.VariableType).Concat(method.Body.ExceptionHandlers.Select(handler => handler.CatchType))
            : [];
        return Named(method).Concat(inBody).Concat(method.Code().SelectMany(instruction => Named(instruction.Operand))).SelectMany(Parts);
    }

    public static IEnumerable<TypeReference> UsedTypes(this TypeDefinition type) => type.DeclaredTypes().Concat(type.Methods.SelectMany(UsedTypes));

    private static IEnumerable<TypeReference> Named(object operand) => operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod generic => [.. Named(generic.ElementMethod), .. generic.GenericArguments],
        MethodReference method => [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)],
        _ => [],
    };

    private static IEnumerable<TypeReference> Parts(TypeReference type) => type switch
    {
        null => [],
        GenericInstanceType generic => [type, generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification wrapper => [type, .. Parts(wrapper.ElementType)],
        _ => [type],
    };
}
