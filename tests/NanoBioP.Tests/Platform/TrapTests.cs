using Mono.Cecil;
using static NanoBioP.Tests.Platform.TrapSamples;

namespace NanoBioP.Tests.Platform;

public sealed class TrapTests
{
    private static readonly ModuleDefinition Samples = Compiled.Read(typeof(TrapSamples).Assembly.Location);

    private static readonly (Trap Trap, Type[] Samples)[] Proofs =
    [
        (Trap.FloatingPoint, [typeof(FloatField), typeof(FloatInPassing)]),
        (Trap.Generic, [typeof(GenericMethod), typeof(GenericCall), typeof(GenericClass<>), typeof(GenericDelegate)]),
        (Trap.RectangularArray, [typeof(Matrix)]),
        (Trap.InterfaceWithCode, [typeof(IWithDefault)]),
        (Trap.Unsigned, [typeof(UnsignedArgument), typeof(UnsignedLong), typeof(UnsignedCast)]),
        (Trap.UnsignedWidening, [typeof(WidenedAndShifted), typeof(WidenedRemainder), typeof(WidenedArgument), typeof(WidenedResult)]),
        (Trap.ForeignStatic, [typeof(ReadsAnotherStatic), typeof(CallsForAnotherStatic)]),
        (Trap.Checked, [typeof(CheckedSum), typeof(CheckedCast)]),
        (Trap.NumberParsing, [typeof(Parses)]),
        (Trap.ArithmeticCatch, [typeof(CatchesDivision)]),
        (Trap.EnumText, [typeof(EnumName), typeof(EnumBoxed)]),
        (Trap.StringMethod, [typeof(Compares), typeof(Lowers), typeof(Hashes)]),
        (Trap.NulInString, [typeof(HoldsNul)]),
        (Trap.UnsetStrings, [typeof(EmptySlots)]),
    ];

    public static TheoryData<string> TrapNames => [.. Enum.GetNames<Trap>()];

    [Fact]
    public void Core_avoids_every_trap_of_the_interpreter()
    {
        using ModuleDefinition core = Compiled.NanoCore();

        string[] found = [.. Traps.In(core.Types).Select(finding => $"{finding.Where}: {finding.Trap}; {finding.Trap.Cure()}")];

        Assert.Contains(core.Types, type => type.Name == "Hardware");
        Assert.True(found.Length == 0, string.Join('\n', found));
    }

    [Theory]
    [MemberData(nameof(TrapNames))]
    public void Each_rule_catches_its_samples_and_no_other_rule_does(string name)
    {
        Trap trap = Enum.Parse<Trap>(name);

        Assert.All(Proofs.Single(proof => proof.Trap == trap).Samples, sample => Assert.Equal([trap], TrapsIn(sample)));
    }

    [Fact]
    public void Code_that_works_on_the_interpreter_passes() => Assert.Empty(TrapsIn(typeof(Harmless)));

    private static Trap[] TrapsIn(Type sample)
    {
        lock (Samples)
            return [.. Traps.In([(TypeDefinition)Samples.LookupToken(sample.MetadataToken)]).Select(finding => finding.Trap).Distinct()];
    }
}
