package dev.afh.runtime;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "io",
          "settings",
          "loop",
          "plugin",
          "simulation",
          "scenario",
          "trace",
          "replay",
          "experiment",
          "live",
          "report",
          "sweep",
          "authoring",
          "wiring",
          "cli");

  private static final JavaClasses RUNTIME =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.afh.runtime");

  @Test
  void dependenciesPointOneWay() {
    String[] packages =
        LAYERS.stream().map(layer -> "dev.afh.runtime." + layer + "..").toArray(String[]::new);
    noClasses()
        .that()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideOutsideOfPackages(packages)
        .check(RUNTIME);
    for (int layer = 0; layer + 1 < packages.length; layer++) {
      noClasses()
          .that()
          .resideInAPackage(packages[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(packages, layer + 1, packages.length))
          .check(RUNTIME);
    }
    slices().matching("dev.afh.runtime.(**)").should().beFreeOfCycles().check(RUNTIME);
  }
}
