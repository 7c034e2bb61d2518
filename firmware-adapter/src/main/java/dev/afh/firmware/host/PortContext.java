package dev.afh.firmware.host;

import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.PacketTap;
import dev.afh.firmware.hci.Vendor;
import dev.afh.link.LinkEvent;
import java.util.function.Consumer;

/**
 * What a {@link LivePort} works with. The listeners are called from its threads, and must not
 * block.
 */
public record PortContext(
    Vendor vendor,
    WallClock clock,
    PacketTap tap,
    Consumer<LinkEvent> events,
    Consumer<BoardMessage> messages) {}
