package dev.afh.runtime.cli;

import com.google.common.collect.Maps;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.authoring.PluginProject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "new",
    description = "Writes a project with a small working policy, in Java or in C.",
    footer = "%nExample:%n  afh plugin new my-idea%n  afh plugin new my-idea --language c")
final class PluginNewCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The policy's id, and the folder to create.")
  private Path folder = Path.of("");

  @Option(
      names = "--language",
      paramLabel = "LANGUAGE",
      description = "java (the default), built with Maven; or c, built with make, clang and lld.")
  private String languageName = "java";

  @Override
  public Integer call() throws IOException {
    PluginProject.Language language = language();
    List<String> taken =
        wire(List.of()).policies().all().stream().map(InstalledPolicy::id).toList();
    PluginProject.create(folder, language, taken, afh().installation().home());
    String id = String.valueOf(folder.getFileName());
    stdout()
        .write(
            """
        Created %1$s. In that folder:
          %3$s
          afh plugin check %4$s
          afh compare --plugins %4$s --policy eafh --policy %2$s
        """
                .formatted(
                    Text.printable(folder.toString()), id, language.build(), language.plugin(id)));
    return AfhCommand.SUCCESS;
  }

  private PluginProject.Language language() {
    Map<String, PluginProject.Language> languages =
        Maps.uniqueIndex(List.of(PluginProject.Language.values()), Object::toString);
    PluginProject.Language language = languages.get(languageName.toLowerCase(Locale.ROOT));
    if (language == null) {
      throw Place.named("--language")
          .error(Text.unknown("language", languageName, languages.keySet()));
    }
    return language;
  }
}
