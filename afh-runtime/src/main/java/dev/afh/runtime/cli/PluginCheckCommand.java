package dev.afh.runtime.cli;

import dev.afh.io.Place;
import dev.afh.io.TextTable;
import dev.afh.io.Warnings;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.authoring.Conformance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Checks each policy of a plugin against the contract. It runs the plugin's code.",
    footer = "%nExample:%n  afh plugin check target/my-idea.jar")
final class PluginCheckCommand extends Subcommand {
  @Parameters(
      paramLabel = "PLUGIN",
      description = "A .wasm file, a jar, or a folder with a jar and its libraries.")
  private Path plugin = Path.of("");

  @Override
  public Integer call() throws IOException {
    if (!Files.exists(plugin)) {
      throw Place.of(plugin)
          .error("there is no such plugin; build it first, as with 'mvn package' or 'make'");
    }
    List<String> problems = new ArrayList<>();
    List<InstalledPolicy<?>> policies = load(problems::add);
    problems.forEach(terminal()::error);
    boolean passed = problems.isEmpty();
    for (int i = 0; i < policies.size(); i++) {
      int index = i;
      List<Conformance.Finding> findings =
          new Conformance(() -> load(repeated -> {}).get(index), afh().installation().watchdog())
              .run();
      boolean conforms = findings.stream().allMatch(Conformance.Finding::passed);
      TextTable table = new TextTable("lll");
      table.line(policies.get(i).id() + (conforms ? " passes" : " fails"));
      findings.forEach(
          finding ->
              table.row(finding.passed() ? "ok" : "FAILED", finding.check(), finding.detail()));
      table.writeTo(stdout());
      stdout().flush();
      passed &= conforms;
    }
    return passed ? AfhCommand.SUCCESS : AfhCommand.FAILURE;
  }

  private List<InstalledPolicy<?>> load(Warnings warnings) {
    return new PluginLoader(
            afh().installation().plugins(), warnings, afh().installation().watchdog())
        .policiesOf(plugin);
  }
}
