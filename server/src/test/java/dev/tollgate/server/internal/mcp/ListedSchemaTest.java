package dev.tollgate.server.internal.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListedSchemaTest {
    private static Map<String, Object> json(String text) {
        return Json.parseObject(text.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'anyOf':[{'type':'array'},{'type':'object'}]} | {'anyOf':[{'type':'array','items':ANY},{'type':'object','properties':{}}]}
            {'type':['array','null']}                      | {'type':['array','null'],'items':ANY}
            {'type':'array','items':[{'type':'integer'}]}  | {'type':'array','items':[{'type':'integer'}]}
            {'$defs':{'a':{'type':'object'}}}              | {'$defs':{'a':{'type':'object','properties':{}}}}
            {'additionalProperties':{'type':'array'}}      | {'additionalProperties':{'type':'array','items':ANY}}
            {'items':true,'anyOf':[{'type':'array'}]}      | {'items':true,'anyOf':[{'type':'array'}]}
            {'allOf':[{'type':'integer'},{}]}              | {'allOf':[{'type':'integer'},{}]}
            """)
    void inputSchemaIsFilledInWhereThatContradictsNothing(String given, String listed) {
        assertThat(PortableSchema.of(json(given)))
                .isEqualTo(json(
                        listed.replace("ANY", "{'type':'string','description':'Text, or any other JSON value.'}")));
    }

    @Test
    void valuesAndNamesThatLookLikeKeywordsStayInAnOutputSchema() {
        Map<String, Object> answer =
                json("{'const':{'$ref':'#','$id':'a'},'properties':{'$ref':{'type':'string'},'$id':{}}}");
        assertThat(Json.asObject(OutputEnvelope.around(answer).get("properties")))
                .containsEntry("result", answer);
    }
}
