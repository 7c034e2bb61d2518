package dev.afh.firmware.host;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Advertiser;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.ControllerVersion;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Vendor;
import dev.afh.firmware.transport.Port;
import java.nio.BufferUnderflowException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A controller that has been reset and given an address, with the events that wait to be handled.
 */
public final class Board implements AutoCloseable {
  private static final int INBOX_CAPACITY = 1024;
  private static final int MAX_ADVERTISERS = 10_000;
  private static final Duration POLL = Duration.ofMillis(20);

  private final DroppingQueue<Event> inbox = new DroppingQueue<>(INBOX_CAPACITY);
  private final PortContext context;
  private final Hci hci;
  private Vendor vendor;

  /** Opens the port. {@code listener} sees each event first, on the reading thread. */
  Board(Port port, PortContext context, Consumer<Event> listener) {
    this.context = context;
    vendor = context.vendor();
    hci = new Hci(port, context, listener.andThen(this::enqueue));
  }

  /** Opens a board, and returns what it hears until the time is up or {@code isStopped}. */
  public static List<Advertiser> scan(
      Port port, Vendor vendor, WallClock clock, Duration time, BooleanSupplier isStopped) {
    try (Board board =
        new Board(port, PortContext.quiet(vendor, clock, event -> {}), event -> {})) {
      board.initialise();
      return List.copyOf(board.scan(time, heard -> isStopped.getAsBoolean()).values());
    }
  }

  BoardMessage.Ready initialise() {
    hci.reset();
    hci.require(Commands.setEventMask());
    hci.require(Commands.setLeEventMask());
    ControllerVersion version = read(Opcode.READ_LOCAL_VERSION, ControllerVersion::read);
    vendor = context.vendor().forController(version);
    Optional<Address> own = vendor.staticAddress(hci);
    hci.require(
        Commands.setRandomAddress(own.orElseGet(() -> Address.staticRandom(new SecureRandom()))));
    return vendor.identify(version);
  }

  /** Sends a command without parameters, and reads its results. */
  <T> T read(Opcode opcode, Function<Fields, T> reading) {
    try {
      return reading.apply(hci.require(Commands.plain(opcode)));
    } catch (BufferUnderflowException e) {
      throw BoardException.temporary(
          "the board's answer to "
              + context.vendor().describe(opcode.code())
              + " is cut short; check the cable and the baud rate");
    }
  }

  Map<Address, Advertiser> scan(Duration time, Predicate<Set<Address>> isEnough) {
    Map<Address, Advertiser> heard = new LinkedHashMap<>();
    hci.require(Commands.setScanParameters());
    hci.require(Commands.setScanEnable(true));
    for (Deadline end = context.timeouts().after(time);
        !end.hasPassed() && !isEnough.test(heard.keySet()); ) {
      if (nextEvent() instanceof Event.AdvertisingReport report && heard.size() < MAX_ADVERTISERS) {
        report
            .advertisers()
            .forEach(
                advertiser -> heard.merge(advertiser.address(), advertiser, Advertiser::updatedBy));
      }
    }
    hci.require(Commands.setScanEnable(false));
    return heard;
  }

  /** The next event that needs an answer; null after a short wait, or a {@link #wake}. */
  @Nullable Event nextEvent() {
    hci.check();
    return inbox.poll(context.clock().realNanos(POLL), TimeUnit.NANOSECONDS);
  }

  void wake() {
    inbox.offerEssential(new Event.Other());
  }

  /** Once initialised, the one that fits this controller. */
  Vendor vendor() {
    return vendor;
  }

  Hci hci() {
    return hci;
  }

  @Override
  public void close() {
    hci.close();
    context.faults().droppedPackets().addAndGet(inbox.dropped());
  }

  private void enqueue(Event event) {
    if (event instanceof Event.AdvertisingReport || event instanceof Event.AclData) {
      inbox.offer(event);
    } else if (event instanceof Event.ConnectionComplete
        || event instanceof Event.DisconnectionComplete
        || event instanceof Event.CompletedPackets) {
      inbox.offerEssential(event);
    }
  }
}
