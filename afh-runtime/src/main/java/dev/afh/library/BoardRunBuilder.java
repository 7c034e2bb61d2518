package dev.afh.library;

import dev.afh.firmware.WallClock;
import dev.afh.io.OutputFolder;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Describes a run on a board. What is not set is as for {@code afh run}. Not thread-safe. */
public final class BoardRunBuilder {
  private final Afh afh;
  private final Keys keys = new Keys("the run");

  BoardRunBuilder(Afh afh, String port) {
    this.afh = afh;
    keys.set("port", port);
  }

  /** Adds a peripheral, such as {@code C0:00:00:00:00:01}. */
  public BoardRunBuilder peer(String address) {
    keys.append("peers", keys.scalar("peer", address));
    return this;
  }

  /** Sets the policy, as {@code ID} or {@code ID:key=value,...}. */
  public BoardRunBuilder policy(String spelling) {
    keys.set("policy", spelling);
    return this;
  }

  /** Sets a link setting as YAML spells it, such as {@code link("interval", "7.5ms")}. */
  public BoardRunBuilder link(String key, String value) {
    keys.setLink(key, value);
    return this;
  }

  /** Sets the length of the run, in link time. */
  public BoardRunBuilder duration(Duration duration) {
    keys.set("duration", duration);
    return this;
  }

  /** Sets the serial port's baud rate. */
  public BoardRunBuilder baud(int rate) {
    keys.set("baud", rate);
    return this;
  }

  /** Sets how long a peer is looked for. */
  public BoardRunBuilder connectTimeout(Duration timeout) {
    keys.set("connect_timeout", timeout);
    return this;
  }

  /** Has an event trace written. */
  public BoardRunBuilder record(Path file) {
    keys.set("record", file);
    return this;
  }

  /** Has the event trace written in numbered parts of a size, such as {@code 100MB}. */
  public BoardRunBuilder rotate(String size) {
    keys.set("rotate", size);
    return this;
  }

  /** Has all but so many of the latest parts deleted. */
  public BoardRunBuilder keep(int parts) {
    keys.set("keep", parts);
    return this;
  }

  /** Has metrics served for Prometheus, at {@code [HOST:]PORT}. */
  public BoardRunBuilder metrics(String address) {
    keys.set("metrics", address);
    return this;
  }

  /**
   * Runs until the duration is over or {@code isStopped} holds, then restores the full map and
   * disconnects.
   *
   * @throws AfhException if a setting is wrong, or the run ended before any link reported
   */
  public Findings run(BooleanSupplier isStopped) {
    return AfhException.translating(
        () -> {
          LiveSettings settings = afh.wire().liveRuns().read(keys.mapping());
          settings.record().ifPresent(file -> OutputFolder.around(file, List.of()));
          return Findings.of(new LiveRun(settings, WallClock.SYSTEM, afh::warn).run(isStopped))
              .orElseThrow(
                  () -> new AfhException("the run was stopped before any link reported", null));
        });
  }
}
