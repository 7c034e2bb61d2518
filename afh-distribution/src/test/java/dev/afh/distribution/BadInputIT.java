package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputIT {
  @TempDir Path folder;

  private static void assertRefused(Afh.Outcome outcome, String message) {
    assertThat(outcome.code()).as(outcome.err()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err())
        .startsWith("error: ")
        .contains(message)
        .doesNotContain("Exception", "\tat ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      compar                                       | did you mean 'compare'?
      compare --senario x                          | did you mean '--scenario'?
      compare --policy eahf                        | did you mean 'eafh'?
      compare --policy cooldown                    | unknown policy 'cooldown'. Choose from: noafh,
      compare --policy cooldown                    | name its jar or folder with --plugins
      compare --foo                                | unknown option '--foo'. Choose from:
      compare --set link.power=3                   | unknown key 'link.power'. Choose from:
      compare --format xml                         | unknown format 'xml'. Choose from:
      compare --policy pdr                         | did you mean 'pdr-exclusion'?
      compare --policy eafh:short_windw=3          | did you mean 'short_window'?
      compare --policy eafh:preset=firmwar         | did you mean 'firmware'?
      compare --policy eafh:alpha                  | write key=value
      compare --policy eafh:alpha=1,alpha=2        | duplicate key 'alpha'
      compare --policy eafh --policy eafh          | two policies are called 'eafh'
      compare --scenario fast-dynamic              | did you mean 'fast-dynamics'?
      compare --scenario nowhere/x.yaml            | there is no scenario file nowhere/x.yaml
      compare --trace nowhere.csv                  | there is no file nowhere.csv
      compare nowhere.yaml                         | nowhere.yaml: cannot be read: no such file
      compare --plugins nowhere                    | nowhere: is no folder
      compare --layout {channel}                   | add --trace FILE
      compare --seeds 0                            | seeds must be a whole number from 1 to 100000
      compare --threads many                       | threads must be a whole number from 1 to 1024
      compare --duration 10                        | write a number and a unit
      compare --duration 1ms                       | duration must be from 20ms
      compare --format jsn                         | did you mean 'json'?
      compare --set min_channels=3                 | did you mean 'link.min_channels'?
      compare --set link.min_channels=1            | min_channels must be from 2 to 37, not 1
      compare --set link.interval=33.1ms           | a multiple of 125us, such as 33.125ms
      compare --set link.interval=250us            | interval must be from 0.375ms to 4s
      run --set link.interval=33ms                 | a multiple of 1.25ms from 7.5ms up on a board
      run --set link.interval=5ms                  | a multiple of 1.25ms from 7.5ms up on a board
      compare --set link.interval=2s               | raise link.supervision_timeout
      compare --set link.blocked_channels=0-33     | leave 3, and min_channels is 6
      compare --set link.blocked_wifi_channels=[0] | blocked_wifi_channels must be from 1 to 13
      run --peer C0:00:00:00:00:01                 | no port is given
      run --port tcp:127.0.0.1:1                   | no peer is given
      run --port 127.0.0.1:5284                    | write tcp:127.0.0.1:5284
      run --port x --peer C0:00                    | is no device address
      run --port x --policy oracle                 | the oracle needs the true loss rates
      run --set link.min_update_spacing=0s         | at least 1s on a board
      run --set mouse.interval=15ms                | there is no peripheral 'mouse'
      proxy --set lnk.min_channels=8               | write link.min_channels
      export eafh --out x --set mouse.interval=1s  | there is no peripheral 'mouse'
      emulate --listen 0 --set lnk.interval=15ms   | there is no peripheral 'lnk'; write link.KEY
      emulate --peripherals 65                     | must be a whole number from 1 to 64
      emulate --speed 0                            | speed must be from 1 to 10000
      emulate --listen nowhere                     | write HOST:PORT
      scenarios residental                         | did you mean 'residential'?
      trace info pom.xml                           | is in no known trace format
      """)
  void aBadCommandLineGetsItsRemedy(String commandLine, String message) {
    assertRefused(Afh.run(Splitter.on(' ').splitToList(commandLine)), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      seed: 3                                                      | 2: unknown key 'seed'; did you mean 'seeds'?
      seeds: 2.9                                                   | 2: seeds must be a whole number from 1 to 100000, not '2.9'
      duration: 2m                                                 | 2: duplicate key 'duration', first on line 1
      format_version: 2                                            | 2: this release reads format_version 1 at most
      policies: []                                                 | 2: policies is empty
      policies:~- noafh~- eahf                                     | 4: unknown policy 'eahf'
      policies:~- id: eafh~  settings:~    alpha: 1~    short_window: 0 | 6: short_window must be from 1 to 10000, not 0
      link:~  min_channels: 38~  interval: 10ms                    | 3: min_channels must be from 2 to 37, not 38
      sources:~- scenario: residential~  trace: a.csv              | 3: a source has either
      """)
  void aBadExperimentGetsFileAndLine(String lines, String message) throws IOException {
    Path experiment =
        Files.writeString(folder.resolve("e.yaml"), "duration: 1m\n" + lines.replace('~', '\n'));
    assertRefused(Afh.run("compare", experiment), experiment + ":" + message);
  }

  @Test
  void anOutputThatIsAnInputIsRefusedBeforeAnyWork() throws IOException {
    String content = "time_s,channel,acked\n0,1,1\n0.02,2,1\n";
    Path trace = Files.writeString(folder.resolve("results.csv"), content);
    assertRefused(Afh.run("compare", "--trace", trace, "--out", folder), "is an input");
    assertThat(folder.toFile().list()).containsExactly("results.csv");
    assertThat(trace).hasContent(content);
  }
}
