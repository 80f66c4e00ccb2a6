package org.polarflip.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.BadInputException;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

class NumPyIT {
  private static final String SAVE =
      """
      import os, sys, numpy as np
      os.chdir(sys.argv[1])
      v = np.arange(96) * 37 % 101 - 50
      for dtype in ['<f4', '>f4', '<f8', '<f2', 'i1', '>i2', '<i4', '<i8']:
          np.save('good-%s-%s' % (np.dtype(dtype).name, dtype[0] == '>'), v.astype(dtype))
      rows = v.reshape(3, 32).astype('f4')
      np.save('good-rows', rows)
      np.save('good-columns', rows.T)
      np.save('good-fortran', np.asfortranarray(rows))
      np.save('good-columns-c', np.ascontiguousarray(rows.T))
      with open('good-several.npy', 'wb') as file:
          for row in rows:
              np.save(file, row)
      np.savetxt('good.txt', rows, header='soft bits')
      np.savetxt('good.csv.gz', rows, delimiter=',')
      open('good-printed.txt', 'w').write(repr(rows))
      v.astype('>f4').tofile('good.f32be')
      v.astype('i1').tofile('good.i8')
      symbols = rows[:, 0::2] + 1j * rows[:, 1::2]
      np.save('good-complex', symbols.astype('c8'))
      np.save('good-complex-columns', np.ascontiguousarray(symbols.T).astype('>c16'))
      np.save('good-offset', np.ascontiguousarray(rows.T + 128).astype('u1'))
      symbols.astype('c8').tofile('good.fc32')
      np.save('truths', v > 0)
      """;

  @Test
  void whatNumPySavesIsRead(@TempDir Path folder) throws Exception {
    Needs.pythonModule("numpy");
    try (Child python = Child.start(Needs.PYTHON, "-c", SAVE, folder.toString())) {
      assertEquals(0, python.awaitExit(), python.err());
    }
    float[] expected = new float[96];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = i * 37 % 101 - 50;
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> good = files.filter(f -> f.getFileName().toString().startsWith("good")).toList();
      assertEquals(22, good.size());
      for (Path file : good) {
        assertArrayEquals(expected, Saved.joined(Saved.read(file, 32)), file.toString());
      }
    }
    Path truths = folder.resolve("truths.npy");
    String message =
        assertThrows(BadInputException.class, () -> Saved.read(truths, 32)).getMessage();
    assertTrue(message.contains("astype"), message);
  }
}
