package dev.afh.library;

import dev.afh.firmware.WallClock;
import dev.afh.io.OutputFolder;
import dev.afh.runtime.live.ProxyRun;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Describes a proxy. What is not set is as for {@code afh proxy}. Not thread-safe. */
public final class ProxyBuilder {
  private final Afh afh;
  private final Keys keys = new Keys("the proxy");
  private Consumer<InetSocketAddress> onListening = address -> {};
  private Runnable onReady = () -> {};

  ProxyBuilder(Afh afh, String port) {
    this.afh = afh;
    keys.set("port", port);
  }

  /**
   * Sets where the host connects, as {@code [HOST:]PORT} or {@code unix:PATH}. Port 0 takes any
   * that is free.
   */
  public ProxyBuilder listen(String address) {
    keys.set("listen", address);
    return this;
  }

  /** Has a TCP address told, on the thread that runs the proxy, once a host can connect. */
  public ProxyBuilder onListening(Consumer<InetSocketAddress> receiver) {
    onListening = receiver;
    return this;
  }

  /** Has this run, on the thread that runs the proxy, once a host can connect to any address. */
  public ProxyBuilder onReady(Runnable action) {
    onReady = action;
    return this;
  }

  /** Sets the policy, as {@code ID} or {@code ID:key=value,...}. */
  public ProxyBuilder policy(String spelling) {
    keys.set("policy", spelling);
    return this;
  }

  /** Sets a link setting as YAML spells it, such as {@code link("min_channels", "10")}. */
  public ProxyBuilder link(String key, String value) {
    keys.setLink(key, value);
    return this;
  }

  /** Sets how long the proxy runs, in link time, which starts at the first report. */
  public ProxyBuilder duration(Duration duration) {
    keys.set("duration", duration);
    return this;
  }

  /** Sets the serial port's baud rate. */
  public ProxyBuilder baud(int rate) {
    keys.set("baud", rate);
    return this;
  }

  /** Has an event trace written. */
  public ProxyBuilder record(Path file) {
    keys.set("record", file);
    return this;
  }

  /** Has the event trace written in numbered parts of a size, such as {@code 100MB}. */
  public ProxyBuilder rotate(String size) {
    keys.set("rotate", size);
    return this;
  }

  /** Has all but so many of the latest parts deleted. */
  public ProxyBuilder keep(int parts) {
    keys.set("keep", parts);
    return this;
  }

  /** Has metrics served for Prometheus, at {@code [HOST:]PORT}. */
  public ProxyBuilder metrics(String address) {
    keys.set("metrics", address);
    return this;
  }

  /**
   * Runs until the duration is over or {@code isStopped} holds, then restores the host's map.
   *
   * @return empty if no link reported, which is the host's business and no failure
   * @throws AfhException if a setting is wrong, or the proxy failed before any link reported
   */
  public Optional<Findings> run(BooleanSupplier isStopped) {
    return AfhException.translating(
        () -> {
          ProxyRun proxy = afh.wire().liveRuns().readProxy(keys.mapping());
          proxy.settings().record().ifPresent(file -> OutputFolder.around(file, List.of()));
          return Findings.of(proxy.run(WallClock.SYSTEM, afh::warn, this::announce, isStopped));
        });
  }

  private void announce(SocketAddress address) {
    if (address instanceof InetSocketAddress tcp) {
      onListening.accept(tcp);
    }
    onReady.run();
  }
}
