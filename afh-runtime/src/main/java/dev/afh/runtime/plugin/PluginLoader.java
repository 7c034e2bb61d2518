package dev.afh.runtime.plugin;

import com.google.common.base.Throwables;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.afh.api.AfhPolicy;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.io.Warnings;
import dev.afh.runtime.loop.PolicyFailure;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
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
 * Loads each jar, and each folder of jars, in the plugin folders. A broken one is named and
 * skipped.
 */
public final class PluginLoader {
  private static final String SERVICE_FILE = "META-INF/services/" + AfhPolicy.class.getName();

  private final Path bundledFolder;
  private final Warnings warnings;

  public PluginLoader(Path bundledFolder, Warnings warnings) {
    this.bundledFolder = bundledFolder;
    this.warnings = warnings;
  }

  /**
   * The built-in policies, the bundled ones and those in the folders, or single jars, by id. Of two
   * with one id, the first is kept.
   */
  public Map<String, InstalledPolicy<?>> load(
      List<InstalledPolicy<?>> builtIn, List<Path> folders) {
    Map<String, InstalledPolicy<?>> policies = new TreeMap<>();
    builtIn.forEach(policy -> policies.put(policy.id(), policy));
    Set<Path> seen = new HashSet<>();
    for (Path folder :
        Stream.concat(Stream.of(bundledFolder).filter(Files::isDirectory), folders.stream())
            .toList()) {
      for (Path plugin : pluginsIn(folder)) {
        if (!seen.add(plugin.toAbsolutePath().normalize())) {
          continue;
        }
        for (InstalledPolicy<?> policy : policiesOf(plugin)) {
          InstalledPolicy<?> first = policies.putIfAbsent(policy.id(), policy);
          if (first != null) {
            warnings.warn(
                plugin
                    + ": policy '"
                    + policy.id()
                    + "' is skipped, as "
                    + first.origin().path()
                    + " has that id already; change one id, or remove one jar");
          }
        }
      }
    }
    return policies;
  }

  private static List<Path> pluginsIn(Path folder) {
    if (isJar(folder)) {
      return List.of(folder);
    } else if (!Files.isDirectory(folder)) {
      throw Place.of(folder).error("is no folder; name the folder that holds the plugin jars");
    }
    try {
      List<Path> plugins = new ArrayList<>();
      for (Path entry : entries(folder)) {
        if (isJar(entry)
            || (Files.isDirectory(entry) && Files.isReadable(entry) && !jarsOf(entry).isEmpty())) {
          plugins.add(entry);
        }
      }
      return plugins;
    } catch (IOException e) {
      throw Place.of(folder).error("cannot be listed: " + Text.reason(e));
    }
  }

  private List<InstalledPolicy<?>> policiesOf(Path plugin) {
    try {
      List<URL> jars = new ArrayList<>();
      Hasher content = Hashing.sha256().newHasher();
      for (Path jar : jarsOf(plugin)) {
        // A class loader would pass over a damaged jar without a word.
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
      return PluginClassLoader.inContextOf(
          loader,
          () ->
              instantiate(
                  new PluginOrigin(
                      plugin, content.hash().toString(), bundledFolder.equals(plugin.getParent())),
                  loader));
    } catch (IOException e) {
      return skip(plugin, "not a readable jar (" + Text.reason(e) + "); build or copy it again");
    }
  }

  private List<InstalledPolicy<?>> instantiate(PluginOrigin origin, ClassLoader loader) {
    Path plugin = origin.path();
    List<InstalledPolicy<?>> policies = new ArrayList<>();
    try {
      for (AfhPolicy<?> policy : ServiceLoader.load(AfhPolicy.class, loader)) {
        policies.add(new InstalledPolicy<>(policy, origin));
      }
    } catch (PolicyFailure e) {
      return skip(plugin, e.reason());
    } catch (ServiceConfigurationError | LinkageError e) {
      return skip(plugin, PolicyFailure.of("loading it", Throwables.getRootCause(e)).reason());
    }
    return policies.isEmpty()
        ? skip(plugin, SERVICE_FILE + " is empty; put the policy's class name in it")
        : policies;
  }

  private List<InstalledPolicy<?>> skip(Path plugin, String reason) {
    warnings.warn(plugin + ": plugin skipped: " + reason);
    return List.of();
  }

  private static List<Path> jarsOf(Path plugin) throws IOException {
    return Files.isDirectory(plugin)
        ? entries(plugin).stream().filter(PluginLoader::isJar).toList()
        : List.of(plugin);
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }

  private static boolean isJar(Path path) {
    return Files.isRegularFile(path) && path.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
  }
}
