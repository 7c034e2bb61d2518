package dev.afh.runtime.wiring;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.afh.api.AfhPolicy;
import dev.afh.runtime.io.Warnings;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.simulation.Oracle;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Where afh is installed: {@code lib} with this jar, beside {@code plugins} and {@code api}. */
public record Installation(Path home) {

  static {
    // Guice's generated classes cost start-up time, and warnings on newer JDKs, for nothing here.
    System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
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
  public static Injector wire(Warnings warnings) {
    return Guice.createInjector(new RuntimeModule(Map.of(), warnings));
  }

  /**
   * The runtime with the oracle, the caller's own policies, the bundled ones, and those in the
   * folders.
   */
  public Injector wire(List<AfhPolicy<?>> own, List<Path> folders, Warnings warnings) {
    List<InstalledPolicy<?>> builtIn = new ArrayList<>();
    builtIn.add(
        new InstalledPolicy<>(new Oracle(), new PluginOrigin(Path.of("afh-runtime"), "", true)));
    own.forEach(
        policy ->
            builtIn.add(
                new InstalledPolicy<>(
                    policy, new PluginOrigin(Path.of("the program"), "", false))));
    return Guice.createInjector(
        new RuntimeModule(new PluginLoader(plugins(), warnings).load(builtIn, folders), warnings));
  }
}
