package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One request, bound to a principal, its values for the tool, the tool and its arguments.
 *
 * @param ticket what a client's reply must carry; empty if only an operator may decide
 * @param details what the approver is shown: tool, run, arguments, reason, whether it writes, what it would change, and
 *     whether a result is wanted
 */
public record ApprovalRequest(
        String id,
        String ticket,
        String principal,
        Map<String, Object> details,
        Instant created,
        Instant expires,
        Optional<Decision> decision) {
    /** Among the details, the names of the arguments that receipts and notices leave out. */
    static final String REDACT = "redact";

    /** Among the details of a tool's own request, the key of what it asks. */
    static final String NEED = "need";

    /** There too, the decisions that the call had already used, by their keys. Using the request gives them back. */
    static final String CARRIED = "carried";

    Map<String, Object> carried() {
        return Json.asObject(details.get(CARRIED));
    }

    public boolean wantsResult() {
        return Boolean.TRUE.equals(details.get("external"));
    }

    public String tool() {
        return Json.string(details, "tool");
    }

    Map<String, Object> arguments() {
        return Json.asObject(details.get("arguments"));
    }

    /** Empty for all but a statement that changes data. */
    public Map<String, Object> preview() {
        return Json.asObject(details.get("preview"));
    }

    /** The statement on its own lines, with any other character that a person could not see as an escape. */
    public String readableSql() {
        return Stream.of(Json.string(preview(), "sql").split("\r?\n", -1))
                .map(line -> Texts.visible(line.replace("\t", "    ")))
                .collect(Collectors.joining("\n"));
    }

    /** The arguments that the statement does not show. */
    public Map<String, Object> furtherArguments() {
        Map<String, Object> further = Json.object();
        further.putAll(arguments());
        further.remove(Json.string(preview(), "argument"));
        return further;
    }

    public Map<String, Object> asJson() {
        Map<String, Object> json = Json.object("id", id, "principal", principal);
        json.putAll(details);
        json.keySet().removeAll(List.of(REDACT, NEED, CARRIED, ResultBinding.FIELD));
        json.putAll(Json.object("created", created.toString(), "expires", expires.toString()));
        return json;
    }
}
