package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.liveMegabytes;
import static dev.afh.benchmarks.Measuring.print;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.nordic.NordicEvents;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveSettings;
import dev.afh.runtime.live.ProxyRun;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.spectrum.SpectrumPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/**
 * Eight links at 7.5 ms under {@code spectrum}, with data both ways, between a host and a
 * controller in this process, over loopback TCP. A band of loss moves every ten seconds.
 */
final class ProxyLoad {
  private static final int LINKS = 8;
  private static final int DAY_SPEED = 200;
  private static final long INTERVAL_NANOS = 7_500_000;
  private static final int EVENTS_PER_BAND = 1333;
  private static final Duration WARM_UP = Duration.ofSeconds(10);
  private static final Duration MEASURED = Duration.ofSeconds(30);

  private final LoadedEnd host;
  private final LoadedEnd controller;
  private final Random random = new Random(1);
  private final int[] counters = new int[LINKS];
  private long events;
  private long dataSent;
  private int connections;

  private ProxyLoad(LoadedEnd host, LoadedEnd controller) {
    this.host = host;
    this.controller = controller;
    for (int handle = 0; handle < LINKS; handle++) {
      connect(handle);
    }
  }

  /** One packet each way in each event of each link makes 2.14 Mb/s each way. */
  static void delay() throws IOException {
    try (ServerSocket server = listen();
        LoadedEnd host = LoadedEnd.host(server.getLocalPort());
        LoadedEnd controller = new LoadedEnd(server.accept().getChannel(), H4Framer.Sender.HOST)) {
      new ProxyLoad(host, controller).measureDelay("directly");
    }
    throughProxy(
        Optional.empty(),
        load -> {
          load.measureDelay("through the proxy");
          load.measureMost();
        });
  }

  /**
   * With a tenth of the data, and a peer of a new address every ten seconds. It runs as a service
   * does: its files rotate, and its metrics are scraped every virtual minute.
   */
  static void day() throws IOException {
    Path folder = Files.createTempDirectory("afh-day");
    try {
      throughProxy(Optional.of(folder), ProxyLoad::measureDay);
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static ServerSocket listen() throws IOException {
    return ServerSocketChannel.open()
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1)
        .socket();
  }

  private static void throughProxy(Optional<Path> serviceFolder, Consumer<ProxyLoad> work)
      throws IOException {
    try (ServerSocket server = listen()) {
      String port = "tcp:127.0.0.1:" + server.getLocalPort();
      LinkSettings link = Subjects.link("min_update_spacing=1s");
      LiveSettings settings =
          Subjects.live(
              port, List.of(), link, new SpectrumPolicy(), Optional.empty(), serviceFolder);
      ProxyRun proxy = new ProxyRun(settings, SocketListener.parse("0"));
      CompletableFuture<SocketAddress> address = new CompletableFuture<>();
      CompletableFuture<Boolean> stop = new CompletableFuture<>();
      CompletableFuture<LiveOutcome> run =
          CompletableFuture.supplyAsync(
              () -> proxy.run(WallClock.SYSTEM, new Warnings(), address::complete, stop::isDone),
              task -> Threads.start("proxy", task));
      try (LoadedEnd controller =
              new LoadedEnd(server.accept().getChannel(), H4Framer.Sender.HOST);
          LoadedEnd host = LoadedEnd.host(((InetSocketAddress) address.join()).getPort())) {
        host.send(Commands.plain(Opcode.RESET).toBytes());
        await("the reports were not turned on", () -> controller.isReporting);
        work.accept(new ProxyLoad(host, controller));
        stop.complete(true);
        LiveOutcome outcome = run.join();
        outcome.errors().forEach(System.err::println);
        print(
            "%,d maps; %s reports were too fast for the policy",
            controller.mapsReceived.get(),
            Subjects.droppedReports(outcome.results().orElseThrow()));
      }
    }
  }

  private void measureDelay(String path) {
    runInRealTime(WARM_UP);
    host.delayNanos.reset();
    controller.delayNanos.reset();
    long startNanos = System.nanoTime();
    long before = dataSent;
    runInRealTime(MEASURED);
    Histogram delays = host.delayNanos.getIntervalHistogram();
    delays.add(controller.delayNanos.getIntervalHistogram());
    print(
        "%s: %.2f Mb/s each way, none lost; one-way delay: median %.0f us, 99th percentile %.0f us, most %.0f us",
        path,
        megabitsPerSecond(dataSent - before, startNanos),
        delays.getValueAtPercentile(50) / 1e3,
        delays.getValueAtPercentile(99) / 1e3,
        delays.getMaxValue() / 1e3);
  }

  private void runInRealTime(Duration length) {
    long startNanos = System.nanoTime();
    for (long step = 0; step < length.toNanos() / INTERVAL_NANOS * LINKS; step++) {
      sleepUntil(startNanos + step * INTERVAL_NANOS / LINKS);
      int handle = (int) (step % LINKS);
      controller.send(report(handle));
      exchangeData(handle);
    }
    awaitData();
  }

  private void measureMost() {
    long startNanos = System.nanoTime();
    long before = dataSent;
    for (Deadline end = WallClock.SYSTEM.after(Duration.ofSeconds(3)); !end.hasPassed(); ) {
      exchangeData((int) (dataSent % LINKS));
    }
    awaitData();
    print(
        "as fast as it goes: %.0f Mb/s each way, none lost",
        megabitsPerSecond(dataSent - before, startNanos));
  }

  private void measureDay() {
    int batch = 10;
    long batches = Duration.ofHours(3).toNanos() / INTERVAL_NANOS / batch;
    for (int hours = 3; hours <= 24; hours += 3) {
      long startNanos = System.nanoTime();
      for (long step = 0; step < batches; step++) {
        sleepUntil(startNanos + step * batch * INTERVAL_NANOS / DAY_SPEED);
        Bytes reports = new Bytes();
        for (int event = 0; event < batch * LINKS; event++) {
          reports.octets(report(event % LINKS));
        }
        controller.send(reports.toArray());
        for (int handle = 0; handle < LINKS; handle++) {
          exchangeData(handle);
        }
        if (step % (EVENTS_PER_BAND / batch) == 0) {
          int handle = connections % LINKS;
          controller.send(new Bytes().hex("04 05 04 00").twoOctets(handle).hex("13").toArray());
          connect(handle);
        }
      }
      awaitData();
      // What still waits for the policy is no growth.
      sleepUntil(System.nanoTime() + Duration.ofMillis(500).toNanos());
      print(
          "after %s: %.1f MB of live heap; %,d reports, %,d connections, %,d packets each way and none lost",
          Durations.format(Duration.ofHours(hours)),
          liveMegabytes(),
          events,
          connections,
          dataSent);
    }
  }

  private void connect(int handle) {
    counters[handle] = 0;
    controller.send(
        new Bytes()
            .hex("04 3E 13 01 00")
            .twoOctets(handle)
            .hex("00 01")
            .fourOctets(++connections)
            .hex("00 C0 06 00 00 00 90 01 00")
            .toArray());
  }

  private byte[] report(int handle) {
    ChannelMap map = controller.map;
    int channel = map.channels()[random.nextInt(map.size())];
    long band = events++ / LINKS / EVENTS_PER_BAND % 3;
    int lost = channel / 12 == band && random.nextBoolean() ? 1 : 0;
    return NordicEvents.encode(
            new Event.QosReport(
                handle, counters[handle]++, channel, 1 - lost, 0, OptionalInt.of(0), lost > 0))
        .toBytes();
  }

  private void exchangeData(int handle) {
    controller.send(LoadedEnd.data(handle).toBytes());
    host.send(LoadedEnd.data(handle).toBytes());
    dataSent++;
  }

  private void awaitData() {
    await(
        "data was lost",
        () -> host.dataReceived.get() == dataSent && controller.dataReceived.get() == dataSent);
  }

  private static void await(String failure, BooleanSupplier condition) {
    for (Deadline end = WallClock.SYSTEM.after(Duration.ofSeconds(30));
        !condition.getAsBoolean(); ) {
      if (end.hasPassed()) {
        throw new IllegalStateException(failure);
      }
      LockSupport.parkNanos(100_000);
    }
  }

  private static void sleepUntil(long nanos) {
    while (nanos - System.nanoTime() > 0) {
      LockSupport.parkNanos(nanos - System.nanoTime());
    }
  }

  private static double megabitsPerSecond(long packets, long startNanos) {
    return packets * LoadedEnd.PAYLOAD_BYTES * 8e3 / (System.nanoTime() - startNanos);
  }

  private static final class Warnings implements LiveRun.Observer {
    private static final String METRICS = "metrics are at ";

    @Override
    public void warn(String message) {
      System.err.println("warning: " + message);
    }

    @Override
    public void note(String message) {
      if (message.startsWith(METRICS)) {
        Threads.start("scraper", () -> scrape(URI.create(message.substring(METRICS.length()))));
      }
    }

    private static void scrape(URI metrics) {
      while (true) {
        try (InputStream in = metrics.toURL().openStream()) {
          in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException over) {
          return;
        }
        WallClock.SYSTEM.pause(Duration.ofMinutes(1).dividedBy(DAY_SPEED));
      }
    }
  }
}
