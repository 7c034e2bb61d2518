package dev.afh.runtime.plugin.authoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CaseFormat;
import com.google.common.io.MoreFiles;
import com.google.common.io.Resources;
import dev.afh.io.NewFolder;
import dev.afh.io.Place;
import dev.afh.io.settings.SettingNames;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Writes a project with a small working policy. It carries the API jar or the header, which are in
 * no repository.
 */
public final class PluginProject {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9]*+([-_][a-z0-9]++)*+");

  /** Their class would be called as the interface is, or a sweep would take them for the link. */
  private static final Set<String> RESERVED = Set.of("afh", "afh-policy", "link");

  private static final int MAX_NAME_LENGTH = 48;

  /** What a policy can be written in. */
  public enum Language {
    JAVA("mvn package", "target/%s.jar"),
    C("make", "%s.wasm");

    private final String build;
    private final String plugin;

    Language(String build, String plugin) {
      this.build = build;
      this.plugin = plugin;
    }

    /** As the flag spells it. */
    @Override
    public String toString() {
      return SettingNames.of(this);
    }

    /** The command that builds a project. */
    public String build() {
      return build;
    }

    /** The file that it makes. */
    public String plugin(String id) {
      return plugin.replace("%s", id);
    }
  }

  private static final Map<String, String> C_TEMPLATES =
      Map.of(
          "c/Makefile", "Makefile",
          "c/README.md", "README.md",
          "c/gitignore", ".gitignore",
          "c/policy.c", "policy.c",
          "/dev/afh/api/afh.h", "include/afh.h",
          "/dev/afh/api/wasm/string.h", "include/wasm/string.h");

  private static final Map<String, String> JAVA_TEMPLATES =
      Map.of(
          "pom.xml", "pom.xml",
          "README.md", "README.md",
          "gitignore", ".gitignore",
          "service", "src/main/resources/META-INF/services/dev.afh.api.AfhPolicy",
          "Policy.java.txt", "src/main/java/org/example/afh/@Name@Policy.java",
          "PolicyTest.java.txt", "src/test/java/org/example/afh/@Name@PolicyTest.java");

  private PluginProject() {}

  /** Creates the folder, whose name is the policy's id. It appears whole or not at all. */
  public static void create(
      Path folder, Language language, Collection<String> takenIds, Path installation) {
    Place place = Place.of(folder);
    String id = String.valueOf(folder.getFileName());
    if (!NAME.matcher(id).matches() || id.length() > MAX_NAME_LENGTH) {
      throw place.error(
          "cannot be a policy's id; use up to "
              + MAX_NAME_LENGTH
              + " lower-case letters, digits and '-', starting with a letter, as in my-policy");
    } else if (RESERVED.contains(id.replace('_', '-'))) {
      throw place.error("that name is reserved; choose another");
    } else if (takenIds.contains(id)) {
      throw place.error("a policy with that id is installed; choose another name");
    } else if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
      throw place.error("exists already; choose another name, or move it away");
    }
    String className =
        CaseFormat.LOWER_HYPHEN.to(
            CaseFormat.UPPER_CAMEL, id.replace('_', '-').replaceFirst("-policy$", ""));
    // The C template has a placeholder that is an identifier, so that it compiles as it is.
    UnaryOperator<String> fill =
        text ->
            text.replace("@id@", id)
                .replace("@Name@", className)
                .replace("TEMPLATE_", id.replace('-', '_').replaceFirst("_policy$", "") + "_");
    Map<String, String> templates = language == Language.C ? C_TEMPLATES : JAVA_TEMPLATES;
    NewFolder.write(
        folder,
        partial -> {
          for (Map.Entry<String, String> template : templates.entrySet()) {
            Path file = partial.resolve(fill.apply(template.getValue()));
            MoreFiles.createParentDirectories(file);
            Files.writeString(
                file,
                fill.apply(
                    Resources.toString(
                        Resources.getResource(PluginProject.class, template.getKey()), UTF_8)));
          }
          if (language == Language.JAVA) {
            Path lib = Files.createDirectory(partial.resolve("lib"));
            // By content, as a copy would keep the mode of a read-only installation.
            Files.write(
                lib.resolve("afh-api.jar"),
                Files.readAllBytes(installation.resolve("lib/afh-api.jar")));
          }
        });
  }
}
