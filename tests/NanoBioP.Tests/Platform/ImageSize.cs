using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBioP.Tests.Platform;

/// <summary>What some types will take in a .pe image, whose offsets have 16 bits.</summary>
internal static class ImageSize
{
    public const int Limit = ushort.MaxValue;

    private const int HandlerBytes = 12;

    public static int ByteCode(IEnumerable<TypeDefinition> types) =>
        types.SelectMany(type => type.Methods).Where(method => method.HasBody).Select(method => method.Body)
            .Sum(body => body.Instructions.Sum(Bytes) + (body.HasExceptionHandlers ? 1 + HandlerBytes * body.ExceptionHandlers.Count : 0));

    /// <summary>Names and literals, each once. A little too high, since the runtime has the commonest ones built in.</summary>
    public static int Strings(IEnumerable<TypeDefinition> types) =>
        types.SelectMany(type => type.Methods.SelectMany(Compiled.Code).Select(instruction => instruction.Operand)
                .Concat(type.Methods).Concat(type.Fields).Concat(type.UsedTypes()).Append(type).Append(type.Namespace))
            .Select(item => item as string ?? (item as MemberReference)?.Name ?? "")
            .Distinct().Sum(text => Encoding.UTF8.GetByteCount(text) + 1);

    // Tokens and branch targets shrink from four bytes to two.
    private static int Bytes(Instruction instruction) => instruction.OpCode.OperandType switch
    {
        OperandType.InlineSwitch => 2 + 2 * ((Instruction[])instruction.Operand).Length,
        OperandType.InlineString or OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType or OperandType.InlineBrTarget =>
            instruction.GetSize() - 2,
        _ => instruction.GetSize(),
    };
}
