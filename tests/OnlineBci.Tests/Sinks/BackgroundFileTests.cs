using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Tests.Sinks;

public sealed class BackgroundFileTests
{
    [Fact]
    public void A_full_disk_is_reported_and_loses_nothing_if_room_comes_back()
    {
        var disk = new Disk { Room = 5 };
        using (var file = new BackgroundFile(disk, TimeProvider.System, maxWaiting: 8))
        {
            file.Append([1, 2, 3, 4, 5, 6, 7, 8, 9]);
            Wait.Until(() => file.Problem?.Contains("No space") ?? false, () => "No trouble was reported.");
            Assert.True(file.IsFull);
            disk.Room = 100;
            file.Append([10]);
            Wait.Until(() => file.Problem is null && !file.IsFull, () => "The trouble stayed.");
        }

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], disk.ToArray());
    }

    [Fact]
    public void A_stuck_disk_is_reported_and_blocks_nobody()
    {
        var disk = new Disk { Room = 100, Stuck = true };
        using (var file = new BackgroundFile(disk, TimeProvider.System))
        {
            file.Append([1]);
            Wait.Until(() => file.Problem?.Contains("slow") ?? false, () => "No trouble was reported.");
            file.Append([2]);
            disk.Stuck = false;
        }

        Assert.Equal([1, 2], disk.ToArray());
    }

    [Fact]
    public void A_failed_flush_is_not_forgotten_when_later_ones_succeed()
    {
        var disk = new Disk { Room = 100, FailingFlushes = 1 };
        using var file = new BackgroundFile(disk, TimeProvider.System);
        file.Append([1]);
        Wait.Until(() => file.Doubt is not null, () => "No trouble was reported.");

        file.Append([2]);
        Wait.Until(() => file.Waiting == 0, () => "Nothing more was written.");

        Assert.Contains("may have been lost: Input/output error", file.Doubt);
    }

    private sealed class Disk : MemoryStream
    {
        public volatile int Room;
        public volatile bool Stuck;
        public int FailingFlushes;

        public override void Flush()
        {
            if (FailingFlushes-- > 0)
            {
                throw new IOException("Input/output error");
            }
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Wait.Until(() => !Stuck, () => "The disk stayed stuck.");
            var fits = (int)Math.Min(count, Room - Position);
            base.Write(buffer, offset, fits);
            if (fits < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
