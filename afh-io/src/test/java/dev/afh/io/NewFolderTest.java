package dev.afh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewFolderTest {
  @TempDir Path folder;

  @Test
  void whatAKilledCommandLeftIsInNobodysWayAndGoes() throws IOException {
    Files.writeString(Files.createDirectory(partial()).resolve("half"), "ha");

    NewFolder.write(folder, partial -> Files.writeString(partial.resolve("whole"), "whole"));

    assertThat(folder.toFile().list()).containsExactly("whole");
  }

  @Test
  void aHiddenFileOfTheUsersMakesAFolderNotEmpty() throws IOException {
    Path mine = Files.writeString(folder.resolve(".afh-mine.partial"), "mine");

    assertThatThrownBy(() -> NewFolder.write(folder, partial -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not empty");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void anyWriteRemovesAbandonedPartialFilesButNoneThatMayHaveAWriter() throws IOException {
    Path abandoned = Files.createFile(partial());
    Path mine = Files.createFile(folder.resolve(".afh-mine.partial"));
    Path recent = Files.createFile(partial());
    for (Path old : List.of(abandoned, mine)) {
      Files.setLastModifiedTime(old, FileTime.from(Instant.EPOCH));
    }

    new OutputFolder(folder, List.of()).write("results.csv", out -> out.write("pdr"));

    assertThat(abandoned).doesNotExist();
    assertThat(List.of(mine, recent)).allMatch(Files::exists);
  }

  @Test
  void aFolderIsNotSearchedAgainForEachFile() throws IOException {
    OutputFolder results = new OutputFolder(folder, List.of());
    results.write("first.csv", out -> out.write("pdr"));
    Path abandoned =
        Files.setLastModifiedTime(Files.createFile(partial()), FileTime.from(Instant.EPOCH));

    results.write("second.csv", out -> out.write("pdr"));

    assertThat(abandoned).exists();
  }

  @Test
  void aFullDiskIsAFailureAndABadPathIsBadInput() {
    String full = "No space left on device";
    for (IOException cause :
        List.of(new IOException(full), new FileSystemException("a", null, full))) {
      assertThatThrownBy(() -> failWith(cause))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageEndingWith(
              "new: cannot be written: " + full + "; free some space, or write elsewhere");
    }
    assertThatThrownBy(() -> failWith(new AccessDeniedException("a")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("permission denied");
    assertThat(folder).isEmptyDirectory();
  }

  private void failWith(IOException cause) {
    NewFolder.write(
        folder.resolve("new"),
        partial -> {
          Files.writeString(partial.resolve("half"), "ha");
          throw cause;
        });
  }

  private Path partial() {
    return folder.resolve(".afh-" + UUID.randomUUID() + ".partial");
  }
}
