package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What some tests need from the machine. */
final class Prerequisites {
  private Prerequisites() {}

  /** Skips the test without the program, or fails it where every program is required. */
  static Path program(String name, String debianPackage) {
    Optional<Path> found =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    String reason = "needs the program '" + name + "', from the Debian package " + debianPackage;
    if (Boolean.getBoolean("afh.requirePrograms")) {
      assertThat(found).as(reason).isPresent();
    }
    assumeTrue(found.isPresent(), reason);
    return found.get();
  }

  /** A real recording. They belong to others, so the project does not hold them. */
  static Path recording(String name) {
    String folder = System.getProperty("afh.recordings", "");
    assumeTrue(!folder.isEmpty(), "needs -Dafh.recordings=DIR, a folder with " + name);
    return Path.of(folder, name);
  }
}
