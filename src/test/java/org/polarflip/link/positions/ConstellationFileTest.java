package org.polarflip.link.positions;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;

class ConstellationFileTest {
  /** NumPy and SciPy saved these, with the points of {@link #COUNTING}. */
  private static final Path SAVED = Path.of("src/test/resources/inputs/constellations");

  /** It begins like a header of column numbers, and its first column counts up like an index. */
  private static final float[] COUNTING = {0, 1, 1, 0, 2, -1, 3, 2};

  @TempDir Path folder;

  private float[] read(String text) throws IOException {
    return ConstellationFile.read(Files.writeString(folder.resolve("points.txt"), text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1\n1 0\n2 -1\n3 2\n",
        "0,1\r\n1,0\r\n2,-1\r\n3,2",
        "0\t1\n1\t0\n\n2\t-1\n3\t2\n",
        "0,0;1,0\n1,0;0,0\n2,0;-1,0\n3,0;2,0\n",
        "0,0 1\n1 0\n2,0 -1\n3 2\n",
        "# my points\nI Q\n0 1 # 00\n1 0\n2 \u22121\n3 2\n",
        "q,i\n1,0\n0,1\n-1,2\n2,3\n",
        ",0,1\n0,0,1\n1,1,0\n2,2,-1\n3,3,2\n",
        ",re,im\n0,0,1\n1,1,0\n2,2,-1\n3,3,2\n",
        "bits,I,Q\n00,0,1\n01,1,0\n10,2,-1\n11,3,2\n",
        "I,Q,index\n0,1,1\n1,0,2\n2,-1,3\n3,2,4\n",
        "j\n1\n2-j\n3+2j\n",
        "0+1i\n1+0i\n2-1i\n3+2i\n",
        "0,0+1,0i\n1,0+0,0i\n2,0-1,0i\n3,0+2,0i\n",
        "   0.0000 + 1.0000i   1.0000 + 0.0000i   2.0000 - 1.0000i   3.0000 + 2.0000i\n",
        "[1j, (1+0j), (2-1j), (3+2j)]\n",
        "((-0+1j), (1-0j), (2-1j), (3+2j))",
        "[np.complex64(1j), np.complex64(1+0j), np.complex64(2-1j), np.complex64(3+2j)]",
        "array([0.+1.j, 1.+0.j,\n       2.-1.j, 3.+2.j], dtype=complex64)",
        " (0.0e+00+1.0e+00j)\n (1.0e+00+0.0e+00j)\n (2.0e+00-1.0e+00j)\n (3.0e+00+2.0e+00j)\n",
        ",0\n0,1j\n1,(1+0j)\n2,(2-1j)\n3,(3+2j)\n",
        "points = [1j, 1, 2-1j, 3+2j]",
        "[(0, 1), (1, 0), (2, -1), (3, 2)]",
        "[[0, 1], [1, 0], [2, -1], [3, 2]]",
        "p = [0 1; 1 0; 2 -1; 3 2];",
        "# name: p\n# type: complex matrix\n# rows: 1\n# columns: 4\n (0,1) (1,0) (2,-1) (3,2)\n"
      })
  void readsTextAsPeopleSaveIt(String text) throws IOException {
    assertArrayEquals(COUNTING, read(text));
  }

  @Test
  void readsPointsThatLookLikeSomethingElse() throws IOException {
    assertArrayEquals(new float[] {0, 0, 1, 0}, read("0,0\n1,0\n"));
    assertArrayEquals(new float[] {0, 0, 0, 1, 1, 0, 1, 1}, read("0 0\n0 1\n1 0\n1 1\n"));
    assertArrayEquals(new float[] {1, 0, 0, 1, 0, -1, -1, 0}, read("1,1j,-1j,-1"));
    assertArrayEquals(new float[] {.5f, -.5f, -.5f, .5f}, read("0,5\t-0,5\n-0,5\t0,5\n"));
    Path wide = Files.writeString(folder.resolve("wide.csv"), "0,1\n1,0\n2,-1\n3,2\n", UTF_16);
    assertArrayEquals(COUNTING, ConstellationFile.read(wide));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "complex.npy",
        "columns.npy",
        "rows.npy",
        "transposed.npy",
        "complex.mat",
        "columns.mat",
        "rows.mat",
        "points.cf32"
      })
  void readsArrays(String name) {
    assertArrayEquals(COUNTING, ConstellationFile.read(SAVED.resolve(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-3/-1/1/3 | line 1: one real number",
        "1 1/1 -1/-1 1/-1 | line 4: one real number",
        ",0/0,-3/1,-1/2,1/3,3 | one real number",
        "-1,5/-0,5/0,5/1,5 | decimal comma",
        "-3 -1 1 3 | 4 real numbers are no point",
        "1 1 0/1 -1 1/-1 1 3/-1 -1 2 | sort them by their bits",
        "1 1/1 -1/-1 x/-1 -1 | line 3",
        "# nothing | holds no numbers"
      })
  void refusesTextThatIsAmbiguous(String lines, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> read(lines.replace('/', '\n'))).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void refusesOtherFilesWithTheCause() throws IOException {
    refused(folder.resolve("missing.txt"), "missing.txt");
    refused(SAVED.resolve("real.npy"), "real array of the size [4]");
    refused(Files.write(folder.resolve("odd.cf32"), new byte[36]), "ends inside a point");
    refused(Files.write(folder.resolve("long.cf32"), new byte[8 * 512]), "more than 256 points");
    refused(Files.copy(SAVED.resolve("points.cf32"), folder.resolve("a.bin")), "as in .cf32");
  }

  private static void refused(Path file, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> ConstellationFile.read(file)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
