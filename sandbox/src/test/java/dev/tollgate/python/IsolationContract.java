package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What a script must not reach. Every target is a fixture of the test. */
abstract class IsolationContract extends ToolCallContract {
    @Test
    void nothingCarriesOverToTheNextCall() {
        assertReturns("""
                import builtins, json, os, sys
                json.dumps.__doc__ = json.mark = builtins.mark = os.environ['MARK'] = mark = 'left'
                json.loads = None
                os.mkdir('deep')
                open('deep/note', 'w').write('left')
                open('helper.py', 'w').write('value = 1')
                os.utime('helper.py', (5, 5))
                __import__('helper').value
                """, "1");
        assertThat(run("import json\njson.dumps = lambda *a, **k: 'patched'")).isNotEmpty();
        assertReturns("""
                import json, os
                assert not os.listdir('/tmp') and 'MARK' not in os.environ and not hasattr(json, 'mark')
                assert json.loads(json.dumps(1)) == 1
                try:
                    mark
                    raise AssertionError
                except NameError:
                    open('helper.py', 'w').write('value = 2')
                os.utime('helper.py', (5, 5))
                __import__('helper').value
                """, "2");
    }

    @Test
    void bytecodeOfOneCallDoesNotStandInForThatOfAnother() {
        String script = """
                import os, py_compile, sys
                sys.pycache_prefix = None
                open('compiled.py', 'w').write('value = %d')
                os.utime('compiled.py', (5, 5))
                py_compile.compile('compiled.py', doraise=True)
                __import__('compiled').value
                """;
        assertReturns(script.replace("%d", "1"), "1");
        assertReturns(script.replace("%d", "2"), "2");
    }

    @Test
    void randomNumbersDifferBetweenCalls() {
        assertThat(run("import random\nrandom.random()"))
                .contains("success")
                .isNotEqualTo(run("import random\nrandom.random()"));
    }

    @Test
    void javaIsOutOfReach() {
        assertThat(run("import java")).contains("ModuleNotFoundError");
        assertThat(run("import sys\nsys.modules.pop('java', 0)\nimport java\njava.type('java.lang.String')"))
                .containsAnyOf("ModuleNotFoundError", "host lookup is not allowed");
    }

    @Test
    void hostFilesAndEnvironmentAreNotThere() {
        assertThat(System.getenv()).containsKey("PATH");
        assertThat(run("open(r'" + host.resolve("secret.txt") + "').read()")).contains("FileNotFoundError");
        assertSucceeds(
                "import os\nassert not {'PATH', 'TOLLGATE_HOME'} & set(os.environ)\nassert not os.path.exists('/proc')");
    }

    @Test
    void onlyTheScratchFolderCanBeWritten() {
        assertSucceeds("""
                import json, os, sys
                for path in ('/note', '/mnt/note', '/mnt/data/note', '/mnt/data/sub/pets.csv', '/tmp/../note', json.__cached__):
                    try:
                        open(path, 'a').close()
                    except OSError:
                        continue
                    raise AssertionError(path)
                """);
        assertThat(run("import os\nos.remove('/mnt/data/sub/pets.csv')")).contains("run-error");
        assertThat(host.resolve("my data/sub/pets.csv")).hasContent("name\nRex\n");
    }

    @Test
    void mountsAreReadableAndNoLinkLeavesThem() {
        assertReturns(
                "import os\nopen('/mnt/data/inside').read() + str(os.listdir('/mnt/data/sub'))",
                "name\nRex\n['pets.csv']");
        assertSucceeds("""
                for path in ('absolute', 'relative', 'up/secret.txt', '../secret.txt', 'sub/../../secret.txt'):
                    try:
                        open('/mnt/data/' + path).read()
                    except OSError as error:
                        assert 'my data' not in str(error)
                        continue
                    raise AssertionError(path)
                """);
    }

    @Test
    void socketsAreRefused() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run("import socket\nsocket.socket().connect(('127.0.0.1', " + server.getLocalPort() + "))"))
                    .containsAnyOf("PermissionError", "socket was excluded");
            server.setSoTimeout(1);
            assertThatThrownBy(server::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void noProcessCanBeStartedOrSignalled() throws Exception {
        Path program = Files.writeString(host.resolve("my data/program"), "#!/bin/sh\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
        assertThat(run("import subprocess\nsubprocess.run(['/mnt/data/program'])"))
                .containsAnyOf("PermissionError", "not allowed");
        assertThat(run("import os\nos.fork()")).contains("run-error");
        Process bystander = new ProcessBuilder(Needs.program("sleep").toString(), "600").start();
        try {
            assertThat(run("import os\nos.kill(" + bystander.pid() + ", 15)")).contains("run-error");
            assertThat(bystander.isAlive()).isTrue();
        } finally {
            bystander.destroyForcibly().waitFor();
        }
    }
}
