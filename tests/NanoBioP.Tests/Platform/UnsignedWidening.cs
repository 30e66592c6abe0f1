using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBioP.Tests.Platform;

/// <summary>
/// The compiler widens a byte or char to long with conv.u8, and nanoCLR then tags the value as unsigned. Arithmetic keeps the tag of
/// its left operand and a store drops it, so this follows the value on the stack to see whether the tag comes to matter.
/// </summary>
internal static class UnsignedWidening
{
    private static readonly Code[] KeepTheTag = [Code.Add, Code.Sub, Code.Mul, Code.Div, Code.And, Code.Or, Code.Xor, Code.Shl, Code.Neg, Code.Not];

    public static bool Escapes(Instruction widening)
    {
        int above = 0;
        for (Instruction next = widening.Next; next != null; next = next.OpCode.Code is Code.Br or Code.Br_S ? (Instruction)next.Operand : next.Next)
        {
            Code code = next.OpCode.Code;
            int pops = Pops(next);
            if (pops <= above)
                above += Pushes(next) - pops;
            else if (code is Code.Call or Code.Callvirt or Code.Newobj or Code.Ret or Code.Dup)
                return true;
            else if (pops - 1 == above && KeepTheTag.Contains(code))
                above = 0;
            else
                return above == 1 && code is Code.Shr or Code.Rem;
        }
        return false;
    }

    private static int Pops(Instruction instruction) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Varpop when instruction.Operand is MethodReference method =>
            method.Parameters.Count + (method.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0),
        // The others are named after their operands, as in Popref_popi_popi.
        var operands => operands.ToString().Split('_').Length,
    };

    private static int Pushes(Instruction instruction) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => 0,
        StackBehaviour.Push1_push1 => 2,
        StackBehaviour.Varpush when instruction.Operand is MethodReference { ReturnType.MetadataType: MetadataType.Void } => 0,
        _ => 1,
    };
}
