using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Sojourn.Ingestion;

/// <summary>Numbers names in order of appearance. It looks them up as UTF-8, so reading a row makes no string.</summary>
internal sealed class NamePool
{
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private Slot[] slots = new Slot[64];
    private byte[] text = new byte[256];
    private int[] starts = new int[17];

    public int Count { get; private set; }

    public string this[int index] => Encoding.UTF8.GetString(Bytes(index));

    public int Intern(string name) => Intern(Encoding.UTF8.GetBytes(name));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name)
    {
        ulong digest = Digest(name);
        Slot[] table = slots;
        for (int i = Home(digest, table.Length); ; i = (i + 1) & (table.Length - 1))
        {
            ref Slot slot = ref table[i];
            if (slot.Number == 0)
            {
                return Add(name, digest, ref slot);
            }

            if (slot.Digest == digest && slot.Length == name.Length && (name.Length <= 8 || name.SequenceEqual(Bytes(slot.Number - 1))))
            {
                return slot.Number - 1;
            }
        }
    }

    /// <summary>Reads the slot at which a name's search begins, so that it is in the cache when the search is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Fetch(ReadOnlySpan<byte> name) => slots[Home(Digest(name), slots.Length)].Number;

    private ReadOnlySpan<byte> Bytes(int index) => text.AsSpan(starts[index], starts[index + 1] - starts[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong digest, int size) =>
        (int)(((digest ^ (digest >> 29)) * Multiplier) >> (64 - BitOperations.Log2((uint)size)));

    /// <summary>A hash. Up to 8 bytes it holds the whole name, so that short names need no second look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digest(ReadOnlySpan<byte> name)
    {
        if (name.Length < 4)
        {
            return name.IsEmpty ? 0 : name[0] | ((ulong)name[name.Length / 2] << 8) | ((ulong)name[^1] << 16);
        }

        if (name.Length <= 8)
        {
            return BinaryPrimitives.ReadUInt32LittleEndian(name) | ((ulong)BinaryPrimitives.ReadUInt32LittleEndian(name[^4..]) << 32);
        }

        ulong hash = BinaryPrimitives.ReadUInt64LittleEndian(name[^8..]);
        for (; name.Length > 8; name = name[8..])
        {
            hash = BitOperations.RotateLeft(hash * Multiplier, 31) ^ BinaryPrimitives.ReadUInt64LittleEndian(name);
        }

        return hash;
    }

    private int Add(ReadOnlySpan<byte> name, ulong digest, ref Slot slot)
    {
        if (Count + 1 == starts.Length)
        {
            Array.Resize(ref starts, 2 * starts.Length);
        }

        long end = (long)starts[Count] + name.Length;
        if (end > text.Length)
        {
            Array.Resize(
                ref text,
                end <= Array.MaxLength
                    ? (int)Math.Min(2 * end, Array.MaxLength)
                    : throw new SojournException(
                        "The ids alone fill 2 GiB. Is --id the right column? If so, count the stays in your database (docs/scale.md)."
                    )
            );
        }

        name.CopyTo(text.AsSpan(starts[Count]));
        starts[++Count] = (int)end;
        slot = new Slot(digest, name.Length, Count);
        if (2 * Count > slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private void Grow()
    {
        var larger = new Slot[2 * slots.Length];
        foreach (Slot slot in slots)
        {
            if (slot.Number != 0)
            {
                int i = Home(slot.Digest, larger.Length);
                while (larger[i].Number != 0)
                {
                    i = (i + 1) & (larger.Length - 1);
                }

                larger[i] = slot;
            }
        }

        slots = larger;
    }

    private readonly record struct Slot(ulong Digest, int Length, int Number);
}
