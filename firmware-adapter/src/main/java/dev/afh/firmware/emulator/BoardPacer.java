package dev.afh.firmware.emulator;

import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.transport.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Runs a virtual controller against the wall clock, for one host, until that host goes. */
final class BoardPacer implements Runnable {
  private static final long LONGEST_WAIT_NANOS = 20_000_000;

  /**
   * A fast board that was itself held up does not catch up in a burst that no host could follow.
   */
  private static final long LONGEST_CATCH_UP_NANOS = 2_000_000;

  /**
   * Speed magnifies the host's delays, and a host is slowest just after it starts. So a board gains
   * this much speed with each second that links have been up.
   */
  private static final double ACCELERATION = 3;

  private final Transport host;
  private final WallClock clock;
  private final double topSpeed;
  private final VirtualBoard.Log log;
  private final VirtualController controller;
  private final Outbox output;
  private final DroppingQueue<Packet> input = new DroppingQueue<>(1024);
  private final AtomicBoolean owesAnswer = new AtomicBoolean();

  BoardPacer(
      Transport host,
      BoardSettings settings,
      WallClock clock,
      Supplier<Radio> radios,
      VirtualBoard.Log log) {
    this.host = host;
    this.clock = clock;
    this.log = log;
    topSpeed = settings.speed();
    // Only in real time can a host be asked to be on time, so a faster board loses no report.
    output = new Outbox(topSpeed * clock.speed() <= 1);
    controller = new VirtualController(settings, clock, radios, output::add, log);
  }

  @Override
  public void run() {
    log.note("a host has connected");
    Thread reader = Threads.start("virtual uart", this::read);
    try (host) {
      double nowMicros = 0;
      double linkedMicros = 0;
      long lastNanos = clock.nanos();
      while (reader.isAlive()) {
        double gained = (1 + ACCELERATION * linkedMicros / 1e6) / clock.speed();
        double speed = Math.min(topSpeed, Math.max(1, gained));
        long waitNanos =
            (long)
                Math.min(
                    (double) LONGEST_WAIT_NANOS,
                    (controller.nextDueMicros() - nowMicros) * 1000 / speed);
        Packet packet =
            input.poll(
                clock.realNanos(Duration.ofNanos(waitNanos - (clock.nanos() - lastNanos))),
                TimeUnit.NANOSECONDS);
        long elapsedNanos = clock.nanos() - lastNanos;
        lastNanos += elapsedNanos;
        double stepMicros =
            (topSpeed > 1 && controller.hasLinks()
                    ? Math.min(
                        (double) elapsedNanos, waitNanos + LONGEST_CATCH_UP_NANOS * clock.speed())
                    : (double) elapsedNanos)
                * speed
                / 1000;
        nowMicros += stepMicros;
        linkedMicros = controller.hasLinks() ? linkedMicros + stepMicros : 0;
        controller.advanceTo((long) nowMicros);
        if (packet != null) {
          controller.receive(packet);
          owesAnswer.compareAndSet(!VirtualController.isUnanswered(packet), false);
        }
        byte[] bytes = output.fetch();
        if (bytes.length > 0) {
          host.write(bytes);
        }
      }
    } catch (IOException hostGone) {
      // Said below, as when the reader notices first.
    }
    log.note("the host has gone");
  }

  private void read() {
    List<Packet> packets = new ArrayList<>();
    AtomicBoolean hasNoise = new AtomicBoolean();
    // A host sends zeros on purpose, to complete a packet that was cut short.
    H4Framer framer =
        H4Framer.resynchronising(
            H4Framer.Sender.HOST, packets::add, stray -> hasNoise.compareAndSet(false, stray != 0));
    byte[] buffer = new byte[4096];
    try {
      while (true) {
        packets.clear();
        framer.feed(buffer, 0, host.read(buffer));
        if (hasNoise.getAndSet(false)) {
          log.complain("the host sent bytes that are no H4 packet");
        }
        // All are checked before any is passed on, or a quick answer would hide an early command.
        packets.stream().filter(this::isInTurn).toList().forEach(input::offer);
      }
    } catch (IOException hostGone) {
      // The end of this thread tells the pacer.
    }
  }

  private boolean isInTurn(Packet packet) {
    if (!VirtualController.isUnanswered(packet) && owesAnswer.getAndSet(true)) {
      log.complain(
          Nordic.VENDOR.describe(packet.code())
              + " came before the last command's answer, and was dropped");
      return false;
    }
    return true;
  }
}
