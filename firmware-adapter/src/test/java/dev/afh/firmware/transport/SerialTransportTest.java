package dev.afh.firmware.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.firmware.BoardException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialTransportTest {
  /** Tests may run as root, who is refused nothing, so this starts from the error code. */
  @Test
  void aForbiddenPortNamesTheGroupToJoin() {
    assertThat(SerialTransport.explain("/dev/ttyACM0", 13))
        .contains("/dev/ttyACM0 may not be opened", "dialout");
  }

  @Test
  void aMissingPortIsNotMistakenForItsNamesakeUnderDev(@TempDir Path folder) {
    assertThatThrownBy(() -> new Port(folder.resolve("null").toString(), Port.DEFAULT_BAUD).open())
        .isInstanceOf(BoardException.class)
        .hasMessageContaining("there is no serial port")
        .hasMessageContaining("afh ports");
  }
}
