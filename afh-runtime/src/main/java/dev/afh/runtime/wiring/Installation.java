package dev.afh.runtime.wiring;

import com.google.inject.Guice;
import dev.afh.api.AfhPolicy;
import dev.afh.io.Warnings;
import dev.afh.runtime.compare.Oracle;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.plugin.Watchdog;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Where afh is installed: {@code lib} with this jar, beside {@code plugins} and {@code api}. */
public record Installation(Path home, Watchdog watchdog) {

  static {
    // Guice's generated classes cost start-up time, and warnings on newer JDKs, for nothing here.
    System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
  }

  public Installation(Path home) {
    this(home, Watchdog.REAL_TIME);
  }

  /** The installation that this class was loaded from. */
  public static Installation current() {
    try {
      Path jar =
          Path.of(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return new Installation(jar.resolveSibling("").resolveSibling(""));
    } catch (URISyntaxException e) {
      throw new IllegalStateException("the class path holds a malformed address", e);
    }
  }

  public Path plugins() {
    return home.resolve("plugins");
  }

  /** The runtime, for work that needs no policy. */
  public static Services wire(Warnings warnings) {
    return wire(Map.of(), warnings);
  }

  /**
   * The runtime with the oracle, the caller's own policies, the bundled ones, and those in the
   * folders.
   */
  public Services wire(List<AfhPolicy<?>> own, List<Path> folders, Warnings warnings) {
    List<InstalledPolicy<?>> builtIn = new ArrayList<>();
    builtIn.add(Oracle.installed());
    own.forEach(
        policy ->
            builtIn.add(
                new InstalledPolicy<>(
                    policy, new PluginOrigin(Path.of("the program"), "", false), watchdog)));
    return wire(new PluginLoader(plugins(), warnings, watchdog).load(builtIn, folders), warnings);
  }

  private static Services wire(Map<String, InstalledPolicy<?>> policies, Warnings warnings) {
    return Guice.createInjector(new RuntimeModule(policies, warnings)).getInstance(Services.class);
  }
}
