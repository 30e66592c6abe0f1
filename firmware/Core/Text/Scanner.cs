namespace NanoBioP.Core.Text;

/// <summary>The tokens that TOML and JSON share. Its errors never quote the input, which may hold a password.</summary>
internal sealed class Scanner(byte[] bytes, int length, bool toml)
{
    public const int End = -1;

    public int Line = 1;
    private int _at;

    public int Next => _at < length ? bytes[_at] : End;

    public BadInput Problem(string message) => new(Line, message);

    public bool Take(int character)
    {
        if (_at == length || bytes[_at] != character)
            return false;
        _at++;
        return true;
    }

    public void Expect(int character, string message)
    {
        if (!Take(character))
            throw Problem(message);
    }

    public void SkipByteOrderMark()
    {
        if (length >= 3 && Utf8.CodeAt(bytes, 0) == 0xFEFF)
            _at = 3;
        else if (Next >= 0xFE || (length > 1 && (bytes[0] == 0 || bytes[1] == 0)))
            throw Problem("this looks like UTF-16; save it as UTF-8");
    }

    public void SkipSpaces()
    {
        while (_at < length && (bytes[_at] == ' ' || bytes[_at] == '\t'))
            _at++;
    }

    public bool TakeLineEnd()
    {
        if (!(Take('\r') | Take('\n')))
            return false;
        Line++;
        return true;
    }

    public void SkipRestOfLine()
    {
        while (Next is not (End or '\r' or '\n'))
            Character();
    }

    /// <summary>Letters, digits, _ and -. Empty when there are none.</summary>
    public string Word()
    {
        int start = _at;
        while (IsWordByte(Next))
            _at++;
        return Utf8.Decode(bytes, start, _at - start);
    }

    public static bool IsWordByte(int next) => next is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_' or '-';

    /// <summary>A string, number or flag.</summary>
    public void Scalar(Entry entry)
    {
        if (Next == '"' || (toml && Next == '\''))
        {
            entry.Kind = ValueKind.Text;
            entry.Content = Quoted();
        }
        else if (Next is (>= '0' and <= '9') or '-' or '+')
        {
            entry.Kind = ValueKind.Number;
            entry.Millionths = new Numeral(this, toml).Millionths();
        }
        else
        {
            string word = Word();
            if (word != "true" && word != "false" && (toml || word != "null"))
                throw Problem("expected a number, true, false, or text in straight quotes");
            entry.Kind = word == "null" ? ValueKind.Null : ValueKind.Flag;
            entry.Millionths = word == "true" ? 1 : 0;
        }
    }

    public byte[] Quoted()
    {
        int quote = bytes[_at++];
        var text = new ByteBuffer(16);
        while (!Take(quote))
        {
            if (Next is End or '\r' or '\n')
                throw Problem("this text has no closing quote on its line");
            Utf8.Add(text, quote == '"' && Take('\\') ? Escape() : Character());
        }
        if (text.Length == 0 && Next == quote)
            throw Problem("multi-line strings are not supported; keep the text on one line");
        return text.ToArray();
    }

    private int Character()
    {
        int code = Utf8.CodeAt(bytes, _at);
        if (code < 0 || _at + Utf8.Following(code) >= length)
            throw Problem("this line is not UTF-8; save the text as UTF-8");
        if (toml ? (code < ' ' && code != '\t') || code == 0x7F : code < ' ')
            throw Problem("remove the control character from this line");
        _at += 1 + Utf8.Following(code);
        return code;
    }

    private int Escape()
    {
        int simple = Next is > 0 and < 0x7F ? "\"\\bfnrt/".IndexOf((char)Next) : -1;
        if (simple >= 0 && !(toml && Next == '/'))
        {
            _at++;
            return "\"\\\b\f\n\r\t/"[simple];
        }

        int code = Take('u') ? Hex(4) : toml && Take('U') ? Hex(8) : -1;
        if (!toml && code is >= Utf8.HighSurrogate and < Utf8.LowSurrogate && Take('\\') && Take('u'))
        {
            int low = Hex(4);
            code = low is >= Utf8.LowSurrogate and < Utf8.PastSurrogates ? Utf8.Join(code, low) : -1;
        }

        // A nanoCLR string ends at its first NUL.
        return code != 0 && Utf8.IsScalar(code) ? code : throw Problem("unknown escape; write a backslash as \\\\");
    }

    private int Hex(int count)
    {
        int value = 0;
        while (count-- > 0)
        {
            int digit = Digit(16);
            if (digit < 0)
                return -1;
            value = (value << 4) | digit;
        }
        return value;
    }

    /// <summary>Takes one digit, or returns -1.</summary>
    public int Digit(int radix)
    {
        int next = Next;
        int digit = next is >= '0' and <= '9' ? next - '0' : (next | 0x20) is >= 'a' and <= 'f' ? (next | 0x20) - 'a' + 10 : radix;
        if (digit >= radix)
            return -1;
        _at++;
        return digit;
    }
}
