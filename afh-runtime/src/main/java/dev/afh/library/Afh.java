package dev.afh.library;

import dev.afh.api.AfhPolicy;
import dev.afh.io.Text;
import dev.afh.runtime.wiring.Installation;
import dev.afh.runtime.wiring.Services;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The policies that are available, and the things to do with them. Immutable.
 *
 * <pre>{@code
 * Findings findings = Afh.create().comparison().scenario("fast-dynamics").policy("eafh").run();
 * }</pre>
 */
public final class Afh {
  private final List<AfhPolicy<?>> policies;
  private final List<Path> folders;
  private final Consumer<String> warnings;

  private Afh(List<AfhPolicy<?>> policies, List<Path> folders, Consumer<String> warnings) {
    this.policies = policies;
    this.folders = folders;
    this.warnings = warnings;
  }

  /**
   * With the policies of the installation whose {@code lib} is on the class path. Warnings go to
   * stderr.
   */
  public static Afh create() {
    return new Afh(
        List.of(), List.of(), message -> System.err.println("warning: " + Text.printable(message)));
  }

  /** Also with this policy, under its id. */
  public Afh withPolicy(AfhPolicy<?> policy) {
    return new Afh(Stream.concat(policies.stream(), Stream.of(policy)).toList(), folders, warnings);
  }

  /** Also with the plugins in a folder, which are trusted code. */
  public Afh withPlugins(Path folder) {
    return new Afh(policies, Stream.concat(folders.stream(), Stream.of(folder)).toList(), warnings);
  }

  /** With warnings going here. */
  public Afh withWarnings(Consumer<String> receiver) {
    return new Afh(policies, folders, receiver);
  }

  /** Starts to describe what {@code afh compare} would run. */
  public ComparisonBuilder comparison() {
    return new ComparisonBuilder(this);
  }

  /** Starts to describe what {@code afh run} would, on a serial device or {@code tcp:HOST:PORT}. */
  public BoardRunBuilder board(String port) {
    return new BoardRunBuilder(this, port);
  }

  /** Starts to describe what {@code afh proxy} would, in front of the controller on this port. */
  public ProxyBuilder proxy(String port) {
    return new ProxyBuilder(this, port);
  }

  Services wire() {
    return Installation.current().wire(policies, folders, warnings::accept);
  }

  void warn(String message) {
    warnings.accept(message);
  }
}
