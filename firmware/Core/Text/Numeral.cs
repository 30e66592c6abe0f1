namespace NanoBioP.Core.Text;

/// <summary>Reads one number exactly, with no floating point, and rounds it to six decimals.</summary>
internal sealed class Numeral(Scanner scanner, bool toml)
{
    private const long MostDigits = 100_000_000_000_000_000;
    private const int LargestExponent = 100_000;
    private const string Unreadable = "this is not a number; write it like 7 or 0.25, and put text in quotes";

    private long _digits;
    private int _exponent = 6;

    public long Millionths()
    {
        bool unsigned = scanner.Next is not ('-' or '+');
        int sign = Sign(toml);
        if (!scanner.Take('0'))
        {
            Digits(10, false);
        }
        else if (toml && unsigned && scanner.Take('x'))
        {
            Digits(16, false);
            return Scaled();
        }

        if (scanner.Take('.'))
            Digits(10, true);
        if (scanner.Take('e') || scanner.Take('E'))
        {
            var power = new Numeral(scanner, toml);
            int direction = Sign(true);
            power.Digits(10, false);
            _exponent += direction * (int)(power._digits > LargestExponent ? LargestExponent : power._digits);
        }
        return sign * Scaled();
    }

    private int Sign(bool plusAllowed)
    {
        if (scanner.Take('-'))
            return -1;
        if (plusAllowed)
            scanner.Take('+');
        return 1;
    }

    private void Digits(int radix, bool fraction)
    {
        do
        {
            int digit = scanner.Digit(radix);
            if (digit < 0)
                throw scanner.Problem(Unreadable);
            for (; digit >= 0; digit = scanner.Digit(radix))
            {
                bool fits = _digits < MostDigits;
                if (fits)
                    _digits = _digits * radix + digit;
                _exponent += (fits ? 0 : 1) - (fraction ? 1 : 0);
            }
        }
        while (toml && scanner.Take('_'));
    }

    private long Scaled()
    {
        if (Scanner.IsWordByte(scanner.Next))
            throw scanner.Problem(Unreadable);
        for (; _exponent > 0 && _digits is > 0 and < MostDigits; _exponent--)
            _digits *= 10;
        for (; _exponent < 0 && _digits > 0; _exponent++)
            _digits = _exponent == -1 ? Decimals.Round(_digits, 10) : _digits / 10;
        return _digits < MostDigits ? _digits : throw scanner.Problem("this number is too large");
    }
}
