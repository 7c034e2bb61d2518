package dev.afh.io.settings;

import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.events.NodeEvent;

/**
 * Jackson's YAML parser, which here also tells the anchor of a scalar. Its own {@code
 * YAMLAnchorReplayingFactory} is no help: it silently drops an alias inside an anchored value.
 */
final class AnchorParser extends YAMLParser {
  private AnchorParser(IOContext context, int features, int yamlFeatures, Reader reader) {
    super(context, features, yamlFeatures, new LoaderOptions(), null, reader);
  }

  static AnchorParser of(String text) throws IOException {
    YAMLFactory factory =
        new YAMLFactory() {
          @Override
          protected YAMLParser _createParser(Reader reader, IOContext context) {
            return new AnchorParser(context, _parserFeatures, _yamlParserFeatures, reader);
          }
        };
    return (AnchorParser) factory.createParser(new StringReader(text));
  }

  /** The anchor that the current value defines or, if it is an alias, refers to. */
  @Nullable String anchor() {
    return _lastEvent instanceof NodeEvent node ? node.getAnchor() : null;
  }
}
