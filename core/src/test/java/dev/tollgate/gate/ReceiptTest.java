package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.CanonicalJson;
import dev.tollgate.internal.receipt.ChainVerifier;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.erdtman.jcs.JsonCanonicalizer;
import org.junit.jupiter.api.Test;

class ReceiptTest extends GateFixture {
    @Test
    void receiptSaysWhoDidWhatAndHashesTheResult() {
        Gate gate = gate(builder -> builder.redact("pay", "card_number").budget("pay", Budget.of(9)));
        ToolResult result = gate.call(by(
                        "ann",
                        ToolCall.of("pay", Map.of("amount", 9007199254740993L, "card", Map.of("cardNumber", "4111"))))
                .withRun("r"));
        assertThat(receipt(gate, result))
                .containsEntry("principal", "ann")
                .containsEntry("run", "r")
                .containsEntry("tool", "pay")
                .containsEntry(
                        "arguments", Map.of("amount", "9007199254740993", "card", Map.of("cardNumber", "[redacted]")))
                .containsEntry(
                        "result_sha256",
                        Texts.sha256(result.text() + "\n" + result.notes().get(0)))
                .containsKey("duration_ms");
    }

    @Test
    void redactionHoldsForCallsThatAreRefused() {
        Gate gate = gate(builder -> builder.redact("pay", "number").verifyActionTool());
        gate.call("verify_action", Map.of("tool", "pay", "arguments", Map.of("card", Map.of("number", "x4111x"))));
        gate.call("pey", Map.of("number", "x4111x"));
        gate.call("pay", Map.of("card", "{\"number\": \"x4111x\"}"));
        assertThat(export(gate)).hasSize(4).noneMatch(line -> line.contains("x4111x"));
    }

    @Test
    void toolThatMayChangeSomethingIsRecordedBeforeItStarts() {
        AtomicReference<Gate> gate = new AtomicReference<>();
        gate.set(gate(builder -> builder.tool(Tool.builder("write")
                .build((arguments, context) -> export(gate.get()).get(0)))));
        ToolResult result = gate.get().call("write", Map.of());
        assertThat(Json.parseObject(result.text()))
                .containsEntry("kind", "start")
                .containsEntry("id", result.meta().get("dev.tollgate/receipt"));
    }

    @Test
    void withoutItsKeyTheGateRunsNothing() {
        AtomicInteger reached = new AtomicInteger();
        Gate gate = gate(builder -> builder.receiptKey(home.resolve("absent.pem"))
                .filter((principal, tool) -> reached.incrementAndGet() > 0));
        assertThat(gate.call(echo("x")).error()).contains(ErrorCode.STORE_UNAVAILABLE);
        assertThat(reached).hasValue(0);
    }

    @Test
    void nestedCallNamesItsParent() {
        Gate gate = gate(builder -> builder);
        ToolResult result = gate.call(by("ann", ToolCall.of("script", Map.of("tools", List.of("echo")))));
        assertThat(Json.parseObject(export(gate).get(0)))
                .containsEntry("parent", result.meta().get("dev.tollgate/receipt"))
                .containsEntry("principal", "ann")
                .containsEntry("run", receipt(gate, result).get("run"));
    }

    @Test
    void hugeArgumentsAreKeptAsAnExcerptAndAHash() {
        Gate gate = gate(builder -> builder);
        String text = "x".repeat(300_000);
        assertThat(receipt(gate, gate.call(echo(text))))
                .doesNotContainKey("arguments")
                .containsEntry("arguments_sha256", Texts.sha256("{\"text\":\"" + text + "\"}"));
    }

    @Test
    void signatureChecksWithTheJdksOwnEd25519() throws Exception {
        Gate gate = gate(builder -> builder);
        Map<String, Object> receipt = new HashMap<>(receipt(gate, gate.call(echo("żółw"))));
        byte[] signature = Base64.getDecoder().decode((String) receipt.remove("signature"));
        byte[] der = Base64.getMimeDecoder()
                .decode(records(gate).ledger().publicKey().pem().replaceAll("-----.*-----", ""));
        Signature jdk = Signature.getInstance("Ed25519");
        jdk.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(der)));
        jdk.update(new JsonCanonicalizer(Json.write(receipt)).getEncodedUTF8());
        assertThat(jdk.verify(signature)).isTrue();
    }

    @Test
    void changedMissingReorderedOrCutReceiptsAreFound() {
        Gate gate = gate(builder -> builder);
        IntStream.range(0, 4).forEach(i -> gate.call("echo", Map.of("n", 100 + i)));
        Function<Consumer<List<String>>, String> after = damage -> {
            List<String> lines = export(gate);
            damage.accept(lines);
            return org.assertj.core.api.Assertions.catchThrowable(() -> verify(gate, lines))
                    .getMessage();
        };
        assertThat(after.apply(lines -> lines.set(1, lines.get(1).replace(":101}", ":999}"))))
                .contains("(receipt 2) was changed");
        assertThat(after.apply(lines -> lines.set(1, lines.get(1).replace(":101}", ":101.00000000000000001}"))))
                .contains("was changed");
        assertThat(after.apply(lines -> lines.remove(1))).contains("Receipt 2 is missing");
        assertThat(after.apply(lines -> lines.remove(0))).contains("Receipts 1 to 1 are missing");
        assertThat(after.apply(lines -> Collections.swap(lines, 1, 2))).contains("out of order");
        assertThat(after.apply(lines -> lines.remove(3))).contains("The tail is cut off");
        assertThat(after.apply(lines -> lines.subList(3, 5).clear())).contains("The tail is cut off");
        assertThatThrownBy(() -> verify(gate(builder -> builder), export(gate))).hasMessageContaining("unknown key");
    }

    @Test
    void keptCheckpointShowsATailCutFromTheStoreEvenAfterItGrowsBack() {
        Gate gate = gate(builder -> builder);
        IntStream.range(0, 3).forEach(i -> gate.call(echo("x")));
        String checkpoint = records(gate).ledger().checkpoint();
        Supplier<String> check = () -> {
            ChainVerifier verifier =
                    new ChainVerifier(List.of(records(gate).ledger().publicKey()));
            verifier.expect(checkpoint);
            export(gate).forEach(verifier::accept);
            return verifier.finish();
        };
        assertThat(check.get()).startsWith("3 receipts verified");
        records(gate).store().run(session -> session.update("DELETE FROM tollgate_receipt WHERE sequence = 3"));
        assertThatThrownBy(check::get).hasMessageContaining("The tail is cut off");
        gate.call(echo("y"));
        assertThatThrownBy(check::get).hasMessageContaining("the chain was rewritten");
    }

    @Property(tries = 150, seed = "11")
    void anyArgumentsLeaveAChainThatVerifies(
            @ForAll String text, @ForAll BigDecimal decimal, @ForAll double real, @ForAll BigInteger whole)
            throws IOException {
        try (Gate gate = Gate.builder().inMemoryStore().build()) {
            gate.call(
                    text,
                    Map.of(
                            text,
                            List.of(
                                    text,
                                    decimal,
                                    real,
                                    whole,
                                    decimal.movePointLeft(320),
                                    decimal.movePointLeft(9),
                                    "\0\b\t\n\f\r\37\"\\/")));
            Map<String, Object> receipt = Json.parseObject(export(gate).get(0));
            assertThat(CanonicalJson.write(receipt))
                    .isEqualTo(new JsonCanonicalizer(Json.write(receipt)).getEncodedString());
            assertThat(verify(gate, export(gate))).startsWith("1 receipt verified");
        }
    }
}
