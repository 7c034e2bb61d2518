package dev.afh.runtime;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.graph.Traverser;
import com.google.inject.Injector;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.afh.api.ChannelSelector;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Vendor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The picture in docs/architecture.md. */
class ArchitectureTest {
  /** Each package may use those that it points to, and all that they may use. */
  private static final Map<String, List<String>> ARROWS =
      Map.ofEntries(
          entry("runtime.cli", List.of("runtime.wiring")),
          entry("library", List.of("runtime.wiring")),
          entry("runtime.wiring", List.of("runtime.export", "runtime.live", "runtime.report")),
          entry("runtime.export", List.of("runtime.compare")),
          entry("runtime.compare", List.of("runtime.source", "runtime.plugin", "runtime.result")),
          entry(
              "runtime.live",
              List.of(
                  "runtime.source",
                  "runtime.plugin",
                  "runtime.result",
                  "firmware.proxy",
                  "firmware.emulator")),
          entry("runtime.report", List.of("runtime.result")),
          entry("runtime.result", List.of("runtime.metrics", "runtime.settings")),
          entry("runtime.source", List.of("traces", "runtime.simulation", "runtime.result")),
          entry("runtime.simulation", List.of("runtime.central")),
          entry("runtime.plugin", List.of("runtime.central")),
          entry("runtime.central", List.of("runtime.metrics", "runtime.settings")),
          entry("runtime.metrics", List.of("link")),
          entry("runtime.settings", List.of("io", "link")),
          entry("traces", List.of("io", "link")),
          entry("firmware.proxy", List.of("firmware.host")),
          entry("firmware.host", List.of("firmware.hci")),
          entry("firmware.emulator", List.of("firmware.nordic")),
          entry("firmware.nordic", List.of("firmware.hci")),
          entry("firmware.snoop", List.of("firmware.hci")),
          entry("firmware.hci", List.of("firmware.transport", "link")),
          entry("firmware.transport", List.of("api")),
          entry("io", List.of("api")),
          entry("link", List.of("api")),
          entry("api", List.of()));

  /** What a package alone may use besides. Those that point to it do not gain this. */
  private static final Map<String, List<String>> PRIVATE_ARROWS =
      Map.of(
          // Captured HCI traffic is decoded by the code that decodes a board's.
          "traces", List.of("firmware.host", "firmware.nordic", "firmware.snoop"),
          "runtime.live", List.of("firmware.snoop"),
          // An export's test vector holds its C to the host of the live commands.
          "runtime.export", List.of("firmware.host", "firmware.nordic"));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.afh");

  private static String pattern(String name) {
    return "dev.afh." + name + "..";
  }

  static Set<String> packages() {
    return new TreeSet<>(ARROWS.keySet());
  }

  @ParameterizedTest
  @MethodSource("packages")
  void aPackageUsesOnlyWhatItPointsTo(String name) {
    List<String> starts = new ArrayList<>(PRIVATE_ARROWS.getOrDefault(name, List.of()));
    starts.add(name);
    Set<String> forbidden = packages();
    Traverser.<String>forGraph(ARROWS::get).breadthFirst(starts).forEach(forbidden::remove);
    noClasses()
        .that()
        .resideInAPackage(pattern(name))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            forbidden.stream().map(ArchitectureTest::pattern).toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void everyClassIsInThePicture() {
    classes()
        .that()
        .doNotHaveSimpleName("package-info")
        .and()
        .resideOutsideOfPackage("dev.afh.firmware")
        .should()
        .resideInAnyPackage(
            packages().stream().map(ArchitectureTest::pattern).toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void subpackagesHaveNoCycles() {
    slices().matching("dev.afh.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theAdaptersHelpersAreItsOwn() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.afh.firmware..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.afh\\.firmware\\.(Threads|Deadline)")
        .check(CLASSES);
  }

  /** The virtual board imitates Nordic's, and the rest of the adapter is given a Vendor. */
  @Test
  void onePackageOfTheAdapterKnowsNordic() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.afh.firmware..", "dev.afh.link..")
        .and()
        .resideOutsideOfPackages("..nordic", "..emulator")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..nordic")
        .check(CLASSES);
    classes().that().implement(Vendor.class).should().resideInAPackage("..nordic").check(CLASSES);
    assertThat(Opcode.values())
        .as("vendors' opcodes start at 0xFC00")
        .allMatch(opcode -> opcode.code() < 0xFC00);
  }

  @Test
  void liveCodeTakesItsTimeFromTheWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.afh.firmware..", "dev.afh.runtime.live..")
        .and()
        .doNotHaveSimpleName("WallClock")
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "the real time",
                access ->
                    Set.of("nanoTime", "parkNanos", "sleep", "createStarted")
                        .contains(access.getName())))
        .check(CLASSES);
  }

  /** The compiler does not notice a wrapper that swallows a new default method of the SPI. */
  @Test
  void whatWrapsASelectorPassesOnEachOptionalMethod() {
    List<String> optional =
        Arrays.stream(ChannelSelector.class.getMethods())
            .filter(Method::isDefault)
            .map(Method::getName)
            .toList();
    assertThat(CLASSES)
        .filteredOn(
            type ->
                type.getFields().stream()
                    .anyMatch(field -> field.getRawType().isEquivalentTo(ChannelSelector.class)))
        .isNotEmpty()
        .allSatisfy(
            wrapper ->
                assertThat(
                        wrapper.getAccessesFromSelf().stream()
                            .filter(
                                call -> call.getTargetOwner().isEquivalentTo(ChannelSelector.class))
                            .map(JavaAccess::getName))
                    .as(wrapper.getName())
                    .containsAll(optional));
    assertThat(CLASSES.get("dev.afh.runtime.plugin.wasm.WasmSelector").getMethods())
        .map(JavaMethod::getName)
        .containsAll(optional);
  }

  @Test
  void onlyTheWiringAsksTheInjector() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Installation")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Injector.class)
        .check(CLASSES);
  }
}
