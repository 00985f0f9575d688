using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>
/// Numbers names in order of appearance. It looks them up as UTF-8, so reading a row makes no string. It is a hash table with
/// linear probing, whose size is a power of two and which is at most half full.
/// </summary>
internal sealed class NamePool
{
    /// <summary>2⁶⁴ divided by the golden ratio, as in Fibonacci hashing.</summary>
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    /// <summary>A name of up to this many bytes is identified by its digest and its length.</summary>
    private const int DigestBytes = sizeof(ulong);

    private Slot[] slots = new Slot[64];

    /// <summary>The names end to end. Name i lies between offsets i and i + 1.</summary>
    private byte[] text = new byte[256];
    private int[] offsets = new int[17];

    public int Count { get; private set; }

    public string this[int index] => Encoding.UTF8.GetString(BytesOf(index));

    /// <summary>The name's index. A new name takes the next one.</summary>
    public int Intern(string name) => Intern(Encoding.UTF8.GetBytes(name));

    /// <inheritdoc cref="Intern(string)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name)
    {
        ulong digest = Digest(name);
        Slot[] table = slots;
        int position = HomePosition(digest, table.Length);
        while (true)
        {
            ref Slot slot = ref table[position];
            if (slot.IsFree)
            {
                return Add(name, digest, ref slot);
            }

            if (slot.Digest == digest && slot.Length == name.Length)
            {
                if (name.Length <= DigestBytes || name.SequenceEqual(BytesOf(slot.Index)))
                {
                    return slot.Index;
                }
            }

            position = NextPosition(position, table.Length);
        }
    }

    /// <summary>Reads the slot at which a name's search begins, so that it is in the cache when the search is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Prefetch(ReadOnlySpan<byte> name) => slots[HomePosition(Digest(name), slots.Length)].Ordinal;

    /// <summary>Where a search begins: the top bits of the mixed digest, as many as index the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HomePosition(ulong digest, int tableSize)
    {
        ulong mixed = (digest ^ (digest >> 29)) * Multiplier;
        return (int)(mixed >> (64 - BitOperations.Log2((uint)tableSize)));
    }

    private static int NextPosition(int position, int tableSize) => (position + 1) & (tableSize - 1);

    /// <summary>A hash. For a short name it is made of overlapping pieces that hold every byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digest(ReadOnlySpan<byte> name)
    {
        if (name.Length < sizeof(uint))
        {
            return name.IsEmpty ? 0 : name[0] | ((ulong)name[name.Length / 2] << 8) | ((ulong)name[^1] << 16);
        }

        if (name.Length <= DigestBytes)
        {
            ulong head = BinaryPrimitives.ReadUInt32LittleEndian(name);
            ulong tail = BinaryPrimitives.ReadUInt32LittleEndian(name[^sizeof(uint)..]);
            return head | (tail << 32);
        }

        ulong hash = BinaryPrimitives.ReadUInt64LittleEndian(name[^DigestBytes..]);
        while (name.Length > DigestBytes)
        {
            hash = BitOperations.RotateLeft(hash * Multiplier, 31) ^ BinaryPrimitives.ReadUInt64LittleEndian(name);
            name = name[DigestBytes..];
        }

        return hash;
    }

    private ReadOnlySpan<byte> BytesOf(int index) => text.AsSpan(offsets[index], offsets[index + 1] - offsets[index]);

    private int Add(ReadOnlySpan<byte> name, ulong digest, ref Slot freeSlot)
    {
        int index = Count;
        AppendText(name);
        Count++;
        freeSlot = new Slot(digest, name.Length, Ordinal: index + 1);
        if (2 * Count > slots.Length)
        {
            DoubleTable();
        }

        return index;
    }

    private void AppendText(ReadOnlySpan<byte> name)
    {
        int start = offsets[Count];
        long end = (long)start + name.Length;
        if (end > Array.MaxLength)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"The ids alone fill 2 GiB. Is {Option.Id} the right column? If so, count the stays in your database (docs/scale.md)."
            );
        }

        if (end > text.Length)
        {
            Array.Resize(ref text, (int)Math.Min(2 * end, Array.MaxLength));
        }

        if (Count + 1 == offsets.Length)
        {
            Array.Resize(ref offsets, 2 * offsets.Length);
        }

        name.CopyTo(text.AsSpan(start));
        offsets[Count + 1] = (int)end;
    }

    private void DoubleTable()
    {
        var larger = new Slot[2 * slots.Length];
        foreach (Slot slot in slots)
        {
            if (slot.IsFree)
            {
                continue;
            }

            int position = HomePosition(slot.Digest, larger.Length);
            while (!larger[position].IsFree)
            {
                position = NextPosition(position, larger.Length);
            }

            larger[position] = slot;
        }

        slots = larger;
    }

    /// <summary>A name in the table. Its ordinal counts from 1, so that a slot of zeros is free.</summary>
    private readonly record struct Slot(ulong Digest, int Length, int Ordinal)
    {
        public bool IsFree => Ordinal == 0;

        public int Index => Ordinal - 1;
    }
}
