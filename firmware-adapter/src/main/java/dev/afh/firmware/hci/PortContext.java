package dev.afh.firmware.hci;

import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.link.LinkEvent;
import java.util.function.Consumer;

/** What a port works with. The listeners are called from its threads, and must not block. */
public record PortContext(
    Vendor vendor,
    WallClock clock,
    PacketTap tap,
    WireFaults faults,
    Consumer<LinkEvent> events,
    Consumer<BoardMessage> messages) {
  /** With no capture and no messages. */
  public static PortContext quiet(Vendor vendor, WallClock clock, Consumer<LinkEvent> events) {
    return new PortContext(vendor, clock, PacketTap.NONE, new WireFaults(), events, message -> {});
  }

  public WallClock timeouts() {
    return clock.timeouts();
  }

  public void note(String message) {
    messages.accept(new BoardMessage.Note(message));
  }

  public void warn(String message) {
    messages.accept(new BoardMessage.Warning(message));
  }

  public void fail(String message) {
    messages.accept(new BoardMessage.Failed(message));
  }

  /** Starts a thread without which the port cannot go on, so a fault in it ends the run. */
  public Thread startThread(String name, Runnable work) {
    return Threads.start(
        name,
        () -> {
          try {
            work.run();
          } catch (RuntimeException e) {
            fail("this is a fault in afh; please report it: " + e);
            throw e;
          }
        });
  }
}
