package dev.afh.runtime.plugin;

import com.google.common.base.Throwables;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.afh.api.AfhPolicy;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import dev.afh.runtime.plugin.wasm.WasmProgram;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Loads each jar, each folder of jars and each .wasm file in the plugin folders. A broken one is
 * named and skipped.
 */
public record PluginLoader(Path bundledFolder, Warnings warnings, Watchdog watchdog) {
  private static final String SERVICE_FILE = "META-INF/services/" + AfhPolicy.class.getName();

  /** Ends the search in a service file that fails in the same way for ever. */
  private static final int MAX_PROVIDERS = 1000;

  /**
   * The built-in policies, the bundled ones and those in the folders, or single files, by id. Of
   * two with one id, the first is kept.
   */
  public Map<String, InstalledPolicy<?>> load(
      List<InstalledPolicy<?>> builtIn, List<Path> folders) {
    Map<String, InstalledPolicy<?>> policies = new TreeMap<>();
    builtIn.forEach(policy -> add(policy, policies));
    Set<Path> seen = new HashSet<>();
    for (Path folder :
        Stream.concat(Stream.of(bundledFolder).filter(Files::isDirectory), folders.stream())
            .toList()) {
      for (Path plugin : pluginsIn(folder)) {
        if (seen.add(plugin.toAbsolutePath().normalize())) {
          policiesOf(plugin).forEach(policy -> add(policy, policies));
        }
      }
    }
    return policies;
  }

  private void add(InstalledPolicy<?> policy, Map<String, InstalledPolicy<?>> policies) {
    InstalledPolicy<?> first = policies.putIfAbsent(policy.id(), policy);
    if (first != null) {
      warnings.warn(
          policy.origin().path()
              + ": policy '"
              + policy.id()
              + "' is skipped, as "
              + first.origin().path()
              + " has that id already; change one id, or remove one of them");
    }
  }

  private static List<Path> pluginsIn(Path folder) {
    if (isJar(folder) || isWasm(folder)) {
      return List.of(folder);
    } else if (!Files.isDirectory(folder)) {
      throw Place.of(folder)
          .error("is no folder, jar or .wasm file; build the plugin, or correct the path");
    }
    try {
      List<Path> plugins = new ArrayList<>();
      for (Path entry : entries(folder)) {
        if (isJar(entry)
            || isWasm(entry)
            || (Files.isReadable(entry) && !jarsIn(entry).isEmpty())) {
          plugins.add(entry);
        }
      }
      return plugins;
    } catch (IOException e) {
      throw Place.of(folder).error("cannot be listed: " + Text.reason(e));
    }
  }

  /** The policies of one plugin, loaded anew. */
  public List<InstalledPolicy<?>> policiesOf(Path plugin) {
    return isWasm(plugin) ? policyOfWasm(plugin) : policiesOfJars(plugin);
  }

  /** Nothing of Chicory is loaded before this is called. */
  private List<InstalledPolicy<?>> policyOfWasm(Path plugin) {
    try (InputStream file = Files.newInputStream(plugin)) {
      byte[] content = file.readNBytes(WasmProgram.MAX_BYTES + 1);
      WasmProgram program = WasmProgram.compile(content);
      PluginOrigin origin = origin(plugin, Hashing.sha256().hashBytes(content));
      return watchdog.callPlugin(
          () -> List.of(new InstalledPolicy<>(WasmPolicy.of(program, warnings), origin, watchdog)));
    } catch (PolicyFailure e) {
      return skip(plugin, e.reason());
    } catch (IOException e) {
      return skip(plugin, "it cannot be read (" + Text.reason(e) + "); build or copy it again");
    }
  }

  private PluginOrigin origin(Path plugin, HashCode content) {
    return new PluginOrigin(plugin, content.toString(), bundledFolder.equals(plugin.getParent()));
  }

  private List<InstalledPolicy<?>> policiesOfJars(Path plugin) {
    try {
      // A file that is named to plugin check is tried whatever it is called.
      List<Path> files = Files.isDirectory(plugin) ? jarsIn(plugin) : List.of(plugin);
      if (files.isEmpty()) {
        return skip(plugin, "this folder holds no jar; name the jar or the .wasm file itself");
      }
      List<URL> jars = new ArrayList<>();
      Hasher content = Hashing.sha256().newHasher();
      for (Path jar : files) {
        // A class loader would ignore a damaged jar in silence.
        new JarFile(jar.toFile()).close();
        jars.add(jar.toUri().toURL());
        content.putBytes(Files.readAllBytes(jar));
      }
      PluginClassLoader loader = new PluginClassLoader(plugin.toString(), jars.toArray(URL[]::new));
      if (loader.findResource(SERVICE_FILE) == null) {
        loader.close();
        return skip(
            plugin,
            "it has no "
                + SERVICE_FILE
                + "; add that file with the policy's class name, or put a library in one subfolder with its plugin");
      }
      PluginOrigin origin = origin(plugin, content.hash());
      return watchdog.callPlugin(
          () ->
              PluginClassLoader.inContextOf(
                  loader, () -> loader.memory().guard(() -> instantiate(origin, loader))));
    } catch (PolicyFailure e) {
      return skip(plugin, "while loading, " + e.reason());
    } catch (OutOfMemoryError e) {
      return skip(
          plugin,
          "while loading, the memory ran out; make it keep less, or allow more, as with AFH_JAVA_OPTS=-Xmx8g");
    } catch (IOException e) {
      return skip(plugin, "not a readable jar (" + Text.reason(e) + "); build or copy it again");
    }
  }

  /** After a provider that fails, the service loader goes on to the next. */
  private List<InstalledPolicy<?>> instantiate(PluginOrigin origin, ClassLoader loader) {
    List<InstalledPolicy<?>> policies = new ArrayList<>();
    Set<String> problems = new LinkedHashSet<>();
    Iterator<?> providers = ServiceLoader.load(AfhPolicy.class, loader).iterator();
    for (int tries = 0; tries < MAX_PROVIDERS; tries++) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        policies.add(new InstalledPolicy<>((AfhPolicy<?>) providers.next(), origin, watchdog));
      } catch (PolicyFailure e) {
        problems.add(e.reason());
      } catch (ServiceConfigurationError e) {
        Throwables.throwIfInstanceOf(Throwables.getRootCause(e), OutOfMemoryError.class);
        problems.add(
            e.getCause() == null || e.getCause() instanceof NoSuchMethodException
                ? e.getMessage()
                    + "; "
                    + SERVICE_FILE
                    + " must name a public class that has a public constructor without arguments"
                : PolicyFailure.of("loading it", Throwables.getRootCause(e)).reason());
      } catch (LinkageError e) {
        problems.add(PolicyFailure.of("loading it", e).reason());
      }
    }
    if (policies.isEmpty() && problems.isEmpty()) {
      problems.add(SERVICE_FILE + " is empty; put the policy's class name in it");
    }
    problems.forEach(problem -> skip(origin.path(), problem));
    return policies;
  }

  private List<InstalledPolicy<?>> skip(Path plugin, String reason) {
    warnings.warn(plugin + ": plugin skipped: " + reason);
    return List.of();
  }

  /** The jar itself, or those in a folder; none for anything else. */
  public static List<Path> jarsIn(Path plugin) throws IOException {
    List<Path> files = Files.isDirectory(plugin) ? entries(plugin) : List.of(plugin);
    return files.stream().filter(PluginLoader::isJar).toList();
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  /** Whether it is a file that holds a policy in WebAssembly, by its name. */
  public static boolean isWasm(Path path) {
    return isFile(path, ".wasm");
  }

  private static boolean isJar(Path path) {
    return isFile(path, ".jar");
  }

  private static boolean isFile(Path path, String extension) {
    return Files.isRegularFile(path)
        && path.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
