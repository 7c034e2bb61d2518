package dev.afh.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.afh.api.ChannelSelector;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The compiler does not notice a wrapper that swallows a new default method of the SPI. */
class SelectorWrappersTest {
  private static final List<String> METHODS =
      Arrays.stream(ChannelSelector.class.getMethods()).map(Method::getName).toList();

  @Test
  void whatHoldsASelectorCallsEachOfItsMethods() {
    assertThat(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(
                    "dev.afh.runtime.central",
                    "dev.afh.runtime.compare",
                    "dev.afh.runtime.export",
                    "dev.afh.runtime.live",
                    "dev.afh.runtime.plugin"))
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
                            .map(call -> call.getName()))
                    .as(wrapper.getName())
                    // The vector's wrapper hands each event to a function.
                    .containsAll(
                        METHODS.stream().filter(name -> !name.equals("onEvent")).toList()));
  }

  @Test
  void aSelectorInCHasEachMethod() throws ClassNotFoundException {
    assertThat(Class.forName("dev.afh.runtime.plugin.wasm.WasmSelector").getDeclaredMethods())
        .extracting(Method::getName)
        .containsAll(METHODS);
  }
}
