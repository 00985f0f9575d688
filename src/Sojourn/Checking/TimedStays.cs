using Sojourn.Data;

namespace Sojourn.Checking;

internal static class TimedStays
{
    extension(TimedStay stay)
    {
        public bool HasSubject => stay.Subject >= 0;
    }
}
