package dev.tollgate.python.internal.graalpy.host;

import com.dylibso.chicory.runtime.ByteArrayMemory;
import com.dylibso.chicory.runtime.ExportFunction;
import com.dylibso.chicory.runtime.HostFunction;
import com.dylibso.chicory.runtime.ImportValues;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.FunctionImport;
import com.dylibso.chicory.wasm.types.FunctionType;
import io.roastedroot.sqlite4j.SQLiteModule;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.io.FileSystem;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/**
 * SQLite's C interface, by name and with numbers for arguments. It is the real SQLite, compiled to WebAssembly and then
 * to Java bytecode: its memory is one byte array, and its files are the interpreter's.
 */
final class WasmSqlite implements ProxyExecutable {
    private static final WasmModule MODULE = SQLiteModule.load();
    private static final int INTEGER = 1;
    private static final int FLOAT = 2;
    private static final int TEXT = 3;
    private static final int BLOB = 4;
    /** Asks SQLite to copy a text or a blob. */
    private static final int TRANSIENT = -1;

    private final Instance instance;
    private final Map<String, ExportFunction> functions = new HashMap<>();

    /** @param callbacks is called with a name and numbers where SQLite calls a function of the script's */
    WasmSqlite(FileSystem files, Value callbacks) {
        SqliteSystemCalls system = new SqliteSystemCalls(files);
        ImportValues.Builder imports = ImportValues.builder();
        MODULE.importSection().stream().forEach(wanted -> {
            FunctionType type = MODULE.typeSection().getType(((FunctionImport) wanted).typeIndex());
            imports.addFunction(new HostFunction(wanted.module(), wanted.name(), type, (caller, arguments) -> {
                long result = wanted.module().equals("env")
                        ? callBack(callbacks, wanted.name(), arguments)
                        : system.call(wanted.name(), caller.memory(), arguments);
                return type.returns().isEmpty() ? new long[0] : new long[] {result};
            }));
        });
        instance = Instance.builder(MODULE)
                .withMachineFactory(SQLiteModule::create)
                .withMemoryFactory(ByteArrayMemory::new)
                .withImportValues(imports.build())
                .build();
        call("_initialize");
    }

    /** This build of SQLite has no locks of its own. */
    @Override
    public synchronized Object execute(Value... arguments) {
        String name = arguments[0].asString();
        return switch (name) {
            case "store" -> store(Latin1.bytes(arguments[1]));
            case "load" -> Latin1.text(instance.memory().readBytes(arguments[1].asInt(), arguments[2].asInt()));
            case "pointer" -> instance.memory().readInt(arguments[1].asInt());
            case "chdir" -> changeFolder(Latin1.bytes(arguments[1]));
            case "bind" -> bind(arguments);
            case "advance" -> advance(arguments[1].asLong());
            default ->
                call(
                        name,
                        Arrays.stream(arguments)
                                .skip(1)
                                .mapToLong(Value::asLong)
                                .toArray());
        };
    }

    private long call(String name, long... arguments) {
        long[] result = functions.computeIfAbsent(name, instance::export).apply(arguments);
        return result == null || result.length == 0 ? 0 : result[0];
    }

    /** Gives the address of a copy with a NUL at its end. The caller frees it. */
    private long store(byte[] bytes) {
        long address = call("malloc", bytes.length + 1L);
        if (address == 0) {
            throw new OutOfMemoryError();
        }
        instance.memory().write((int) address, Arrays.copyOf(bytes, bytes.length + 1));
        return address;
    }

    private int changeFolder(byte[] path) {
        int variable = (int) instance.exports().global("__wasilibc_cwd").getValue();
        instance.memory().writeI32(variable, (int) store(path));
        return 0;
    }

    /** After the name come the statement, a digit for the type of each parameter, and their values. */
    private long bind(Value[] arguments) {
        long statement = arguments[1].asLong();
        String types = arguments[2].asString();
        long status = 0;
        for (int number = 1; number <= types.length() && status == 0; number++) {
            Value value = arguments[number + 2];
            status = switch (types.charAt(number - 1) - '0') {
                case INTEGER -> call("sqlite3_bind_int64", statement, number, value.asLong());
                case FLOAT -> call("sqlite3_bind_double", statement, number, Double.doubleToLongBits(value.asDouble()));
                case TEXT -> bindBytes("sqlite3_bind_text", statement, number, Latin1.bytes(value));
                case BLOB -> bindBytes("sqlite3_bind_blob", statement, number, Latin1.bytes(value));
                default -> call("sqlite3_bind_null", statement, number);
            };
        }
        return status;
    }

    private long bindBytes(String function, long statement, int number, byte[] bytes) {
        long address = store(bytes);
        long status = call(function, statement, number, address, bytes.length, TRANSIENT);
        call("free", address);
        return status;
    }

    /** Reads a row and steps on. The answer is a JSON array of its cells and then the step's status. */
    private String advance(long statement) {
        StringBuilder row = new StringBuilder("[");
        long columns = call("sqlite3_data_count", statement);
        for (int column = 0; column < columns; column++) {
            switch ((int) call("sqlite3_column_type", statement, column)) {
                case INTEGER -> row.append(call("sqlite3_column_int64", statement, column));
                case FLOAT -> row.append(Double.longBitsToDouble(call("sqlite3_column_double", statement, column)));
                case TEXT -> appendBytes(row, "sqlite3_column_text", statement, column);
                case BLOB -> {
                    appendBytes(row.append('['), "sqlite3_column_blob", statement, column);
                    row.append(']');
                }
                default -> row.append("null");
            }
            row.append(',');
        }
        return row.append(call("sqlite3_step", statement)).append(']').toString();
    }

    /** Control characters stay as they are, for a lenient reader. */
    private void appendBytes(StringBuilder row, String function, long statement, int column) {
        int address = (int) call(function, statement, column);
        byte[] bytes = instance.memory().readBytes(address, (int) call("sqlite3_column_bytes", statement, column));
        row.append('"')
                .append(Latin1.text(bytes).replace("\\", "\\\\").replace("\"", "\\\""))
                .append('"');
    }

    private static long callBack(Value callbacks, String name, long[] arguments) {
        Object[] all = new Object[arguments.length + 1];
        all[0] = name;
        for (int i = 0; i < arguments.length; i++) {
            all[i + 1] = arguments[i];
        }
        return callbacks.execute(all).asLong();
    }
}
