package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Content;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Needs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CPythonTest extends EngineContract {
    @Override
    PythonToolset.Builder engine() {
        return Pythons.cpython();
    }

    @Override
    int manyCalls() {
        return 1000;
    }

    @Test
    void everyStandardModuleImportsButThoseOfOtherSystems() {
        String text = run(Resources.text(CPythonTest.class, "missing_modules.py"));
        assertThat(text).contains("success");
        assertThat(Pattern.compile("\\w+")
                        .matcher(text.lines().toList().get(2))
                        .results()
                        .map(match -> match.group()))
                .isSubsetOf(
                        "msilib",
                        "msvcrt",
                        "nt",
                        "winreg",
                        "winsound",
                        "tkinter",
                        "turtle",
                        "turtledemo",
                        "idlelib",
                        "ensurepip",
                        "lib2to3");
    }

    @Test
    void numpyAndPandasWorkAndTheirValuesAreReadable() {
        needsDataPackages();
        assertReturns("import numpy\nnumpy.array([1, 2, 3])", "[\n  1,\n  2,\n  3\n]");
        assertReturns("import numpy\nnumpy.linalg.inv([[2.0]]).sum()", "0.5");
        assertReturns("import pandas\npandas.read_csv('/mnt/data/inside')", "  name\n0  Rex");
        assertThat(run("import numpy\nnumpy.random.rand()")).isNotEqualTo(run("import numpy\nnumpy.random.rand()"));
    }

    @Test
    void figuresComeBackAsImagesUpToALimit() throws IOException {
        needsDataPackages();
        List<Content> two = gate.call(Pythons.call(
                        "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\nplt.title('żółw');"))
                .content();
        assertThat(two).hasSize(3).first().isEqualTo(new Content.Text("<status>success</status>"));
        Content.Media figure = (Content.Media) two.get(1);
        assertThat(figure.mimeType()).isEqualTo("image/png");
        assertThat(javax.imageio.ImageIO.read(
                                new ByteArrayInputStream(Base64.getDecoder().decode(figure.base64())))
                        .getWidth())
                .isGreaterThan(400);
        List<Content> many = gate.call(
                        Pythons.call(
                                "import matplotlib.pyplot as plt\nfor _ in range(10): plt.figure(figsize=(1, 1)).text(0, 0, 'a')"))
                .content();
        assertThat(many).hasSize(10).last().asString().contains("Figures left out: 2");
    }

    @Test
    void printedTableHasAllOfItsColumnsWhole() {
        needsDataPackages();
        String text = run("import pandas\nprint(pandas.DataFrame({f'column_{n}': [str(n) * 70] for n in range(30)}))");
        assertThat(text).doesNotContain("...").contains("column_15", "15".repeat(70));
        assertThat(run("import numpy\nnumpy.array(['2024-01-02'], 'datetime64[ns]')"))
                .contains("2024-01-02T00:00:00");
    }

    @Test
    void largeFiguresAreScaledDownWithANote() throws IOException {
        needsDataPackages();
        List<Content> blocks = gate.call(Pythons.call("""
                        import matplotlib.pyplot as plt, numpy
                        for show in (plt.show, lambda: display(plt.gcf()), lambda: None):
                            plt.figure(figsize=(12, 12))
                            plt.imshow(numpy.random.rand(900, 900))
                            show()
                        """)).content();
        assertThat(blocks).hasSize(5).last().asString().contains("Figures scaled down to fit: 3");
        for (Content figure : blocks.subList(1, 4)) {
            byte[] png = Base64.getDecoder().decode(((Content.Media) figure).base64());
            assertThat(javax.imageio.ImageIO.read(new ByteArrayInputStream(png)).getWidth())
                    .isBetween(200, 900);
        }
    }

    @Test
    void kernelHoldsTheLimitsThatAScriptTriesToLift() {
        assertSucceeds("""
                import mmap, os, resource, socket
                attempts = [
                    lambda: resource.setrlimit(resource.RLIMIT_AS, (-1, -1)),
                    lambda: resource.prlimit(os.getppid(), resource.RLIMIT_NOFILE, (1, 1)),
                    lambda: os.kill(os.getppid(), 0),
                    lambda: os.memfd_create('x'),
                    lambda: mmap.mmap(-1, 4096),
                    lambda: socket.socketpair(type=socket.SOCK_DGRAM),
                ]
                for index, attempt in enumerate(attempts):
                    try:
                        attempt()
                    except (OSError, ValueError):
                        continue
                    raise AssertionError(index)
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"b'S\\0\\0\\0\\0'", "b'O\\x7f\\0\\0\\0'", "b'D\\0\\0\\0\\1['"})
    void forgedFrameEndsTheScriptAndNotTheNextCall(String frame) {
        assertThat(run("import os, sys, time\nos.write(sys.stdout.buffer.channel.descriptor, " + frame
                        + ")\ntime.sleep(600)"))
                .contains("run-error", "The interpreter stopped");
        assertReturns("1", "1");
    }

    @Test
    void outputOfNativeCodeIsKept() {
        assertThat(run("import os\nos.write(1, b'raw\\n');")).contains("<output>\nraw\n</output>");
    }

    private void needsDataPackages() {
        String text =
                run("from importlib.util import find_spec\nall(map(find_spec, ['numpy', 'pandas', 'matplotlib']))");
        Needs.that(text.contains("true"), "python3-numpy, python3-pandas and python3-matplotlib");
    }
}
