package dev.afh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  @Test
  void aFullDiskLeavesTheOldFileAndNoLitter() throws IOException {
    Path file = Files.writeString(folder.resolve("results.json"), "old");
    OutputFolder.Content content = mock(OutputFolder.Content.class);
    doAnswer(
            call -> {
              call.<Writer>getArgument(0).append("half").flush();
              throw new IOException("No space left on device");
            })
        .when(content)
        .writeTo(any());

    assertThatThrownBy(() -> new OutputFolder(folder, List.of()).write("results.json", content))
        .hasMessageContaining("results.json: cannot be written: No space left");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("results.json");
  }

  @Test
  void anInputIsNeverReplacedUnderAnyName() throws IOException {
    Path file = Files.writeString(folder.resolve("results.csv"), "input");
    Path alias = Files.createSymbolicLink(folder.resolve("alias"), file);
    assertThatThrownBy(
            () ->
                new OutputFolder(folder, List.of(alias))
                    .write("results.csv", out -> out.write("new")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is an input");
    assertThat(file).hasContent("input");
  }
}
