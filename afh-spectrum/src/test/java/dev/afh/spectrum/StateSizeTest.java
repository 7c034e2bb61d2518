package dev.afh.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** Measures all that a selector reaches, as a 64-bit JVM with 4-byte references lays it out. */
class StateSizeTest {
  private static final int OBJECT_HEADER = 12;
  private static final int ARRAY_HEADER = 16;
  private static final Map<Class<?>, Integer> OTHER_THAN_FOUR_BYTES =
      Map.of(boolean.class, 1, byte.class, 1, char.class, 2, long.class, 8, double.class, 8);

  @Test
  void staysUnderEightKilobytes() throws IllegalAccessException {
    TestLink link = new TestLink(1);
    for (int first = 0; first < 28; first += 3) {
      link.run(1000, TestLink.loss(ChannelMap.range(first, first + 9), 0.5));
      Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      assertThat(bytes(link.selector, seen)).isBetween(7000, 8000);
    }
  }

  private static int bytes(Object object, Set<Object> seen) throws IllegalAccessException {
    // The generator is the link's.
    if (object instanceof RandomGenerator || !seen.add(object)) {
      return 0;
    }
    Class<?> type = object.getClass();
    int reached = 0;
    if (type.isArray()) {
      if (object instanceof Object[] elements) {
        for (Object element : elements) {
          reached += bytes(element, seen);
        }
      }
      int elements = Array.getLength(object) * width(type.getComponentType());
      return aligned(ARRAY_HEADER + elements) + reached;
    }
    // A collection of the JDK's could grow.
    assertThat(type.getName()).startsWith("dev.afh.");
    int own = OBJECT_HEADER;
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        field.setAccessible(true);
        own += width(field.getType());
        reached += field.getType().isPrimitive() ? 0 : bytes(field.get(object), seen);
      }
    }
    return aligned(own) + reached;
  }

  private static int width(Class<?> type) {
    return OTHER_THAN_FOUR_BYTES.getOrDefault(type, 4);
  }

  private static int aligned(int bytes) {
    return (bytes + 7) / 8 * 8;
  }
}
