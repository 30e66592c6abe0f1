namespace NanoBioP.Core.Numerics;

/// <summary>
/// The arithmetic of a Kalman filter in Potter's square-root form. The covariance is kept as S times its transpose, which rounding
/// cannot make negative, and S is in the state's own units. The long jobs come in slices, so that no control step is held up.
/// </summary>
internal sealed class SquareRootFilter
{
    private const int Bits = 20, RowsInSlice = 6, ProductsInSlice = 10;
    private const long Unit = 1 << Bits, Half = Unit / 2;

    /// <summary>Bounds each entry of S, so that a row's sum of squares fits a long.</summary>
    private const int MostSpread = 100 * Fixed.One;

    public readonly int[] Mean;

    /// <summary>The variance that the next <see cref="Widen"/> adds to each slot.</summary>
    public readonly long[] Noise;

    private readonly int _size;
    private readonly int[] _direction;
    private readonly int[][] _root, _spare;
    private int _row, _column;
    private long _sigmas, _shrink;

    public SquareRootFilter(int size)
    {
        _size = size;
        Mean = new int[size];
        Noise = new long[size];
        _direction = new int[size];
        _root = new int[size][];
        _spare = new int[size][];
        for (int i = 0; i < size; i++)
        {
            _root[i] = new int[size];
            _spare[i] = new int[i + 1];
        }
    }

    /// <summary>Forgets all that was known of a slot.</summary>
    public void Set(int slot, int mean, int deviation)
    {
        Mean[slot] = mean;
        Noise[slot] = 0;
        System.Array.Clear(_root[slot], 0, _size);
        _root[slot][slot] = deviation > MostSpread ? MostSpread : deviation;
    }

    /// <summary>Drops a correction or widening that is in hand.</summary>
    public void Abandon() => _row = _column = 0;

    public int Deviation(int slot) => Fixed.Root(Dot(_root[slot], _root[slot], _size));

    /// <summary>One of the trial states that carry the covariance through a model: the mean plus a column of S.</summary>
    public void Trial(int column, int[] mean, int[] trial)
    {
        int[][] root = _root;
        for (int i = root.Length; --i >= 0;)
            trial[i] = mean[i] + root[i][column];
    }

    /// <summary>Takes the column back from where the model left the trial and the mean, for the slots that it can change.</summary>
    public void Keep(int column, int[] mean, int[] trial, int slots)
    {
        int[][] root = _root;
        for (int i = 0; i < slots; i++)
        {
            long spread = (long)trial[i] - mean[i];
            root[i][column] = spread > MostSpread ? MostSpread : spread < -MostSpread ? -MostSpread : (int)spread;
        }
    }

    /// <summary>
    /// Begins to take in one measurement, and returns its surprise in standard deviations. Beyond <paramref name="mostSigmas"/>
    /// the measurement is given less weight, so that an outlier cannot throw the state.
    /// </summary>
    /// <param name="gradient">What a unit of each slot adds to the measurement.</param>
    /// <param name="surprise">Measured less expected.</param>
    public int Weigh(int[] gradient, int surprise, int deviation, int mostSigmas)
    {
        int[] direction = _direction;
        System.Array.Clear(direction, 0, _size);
        for (int i = 0; i < _size; i++)
        {
            if (gradient[i] == 0)
                continue;
            long weight = gradient[i];
            int[] row = _root[i];
            for (int j = row.Length; --j >= 0;)
                direction[j] += (int)(weight * row[j] / Fixed.One);
        }

        long doubt = Dot(direction, direction, _size);
        int spread = Fixed.Root(doubt + ((long)deviation * deviation)) + 1, sigmas = Fixed.Divide(surprise, spread);
        if (Fixed.Abs(sigmas) > mostSigmas)
            spread = Fixed.Divide(Fixed.Abs(surprise), mostSigmas);

        for (int j = 0; j < direction.Length; j++)
            direction[j] = (int)(direction[j] * Unit / spread);
        _sigmas = surprise * Unit / spread;
        _shrink = Unit * spread / ((long)spread + Fixed.Root(((long)spread * spread) - doubt));
        _row = 0;
        return sigmas;
    }

    /// <summary>Applies a slice of the measurement last weighed. True when it is all in.</summary>
    public bool Correct()
    {
        int[] direction = _direction;
        for (int end = _row + RowsInSlice; _row < end && _row < _size; _row++)
        {
            int[] row = _root[_row];
            long gain = (Dot(row, direction, _size) + Half) >> Bits;
            if (gain == 0)
                continue;

            Mean[_row] = Fixed.Saturate(Mean[_row] + (((gain * _sigmas) + Half) >> Bits));
            gain = (gain * _shrink) >> Bits;
            for (int j = row.Length; --j >= 0;)
                row[j] -= (int)(((gain * direction[j]) + Half) >> Bits);
        }

        return Finished();
    }

    /// <summary>A slice of adding <see cref="Noise"/> to the covariance and taking its Cholesky root anew. True when done.</summary>
    public bool Widen()
    {
        int[][] root = _root, spare = _spare;
        int i = _row, j = _column, size = _size;
        for (int n = 0; n < ProductsInSlice && i < size; n++)
        {
            int[] row = spare[i], earlier = spare[j];
            long rest = Dot(root[i], root[j], size) - Dot(row, earlier, j);
            if (j < i)
            {
                // Where a slot is all but fixed by the earlier ones, what is left is rounding, and dividing by it would blow up.
                int pivot = earlier[j];
                row[j++] = pivot < 32 ? 0 : Fixed.Clamp(rest / pivot, -MostSpread, MostSpread);
                continue;
            }

            row[i] = Fixed.Clamp(Fixed.Root(rest + Noise[i]), 0, MostSpread);
            Noise[i++] = 0;
            j = 0;
        }

        _row = i;
        _column = j;
        if (!Finished())
            return false;

        for (i = 0; i < size; i++)
        {
            System.Array.Clear(root[i], 0, size);
            System.Array.Copy(spare[i], root[i], i + 1);
        }

        return true;
    }

    private bool Finished()
    {
        if (_row < _size)
            return false;

        _row = 0;
        return true;
    }

    private static long Dot(int[] a, int[] b, int count)
    {
        // Written out, since counting costs the interpreter as much as multiplying, and no other line of Core runs as often.
        long sum = 0;
        if (count >= 8)
        {
            sum = ((long)a[0] * b[0]) + ((long)a[1] * b[1]) + ((long)a[2] * b[2]) + ((long)a[3] * b[3])
                + ((long)a[4] * b[4]) + ((long)a[5] * b[5]) + ((long)a[6] * b[6]) + ((long)a[7] * b[7]);
        }
        if (count >= 16)
        {
            sum += ((long)a[8] * b[8]) + ((long)a[9] * b[9]) + ((long)a[10] * b[10]) + ((long)a[11] * b[11])
                + ((long)a[12] * b[12]) + ((long)a[13] * b[13]) + ((long)a[14] * b[14]) + ((long)a[15] * b[15]);
        }
        if (count >= 24)
        {
            sum += ((long)a[16] * b[16]) + ((long)a[17] * b[17]) + ((long)a[18] * b[18]) + ((long)a[19] * b[19])
                + ((long)a[20] * b[20]) + ((long)a[21] * b[21]) + ((long)a[22] * b[22]) + ((long)a[23] * b[23]);
        }

        for (int written = count >= 24 ? 24 : count & ~7; --count >= written;)
            sum += (long)a[count] * b[count];
        return sum;
    }
}
