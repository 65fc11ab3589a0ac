package dev.tollgate.langchain4j;

import dev.langchain4j.data.message.AudioContent;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Results, from the gate's form to LangChain4j's and back. */
final class LangChain4jContents {
    private LangChain4jContents() {}

    /** All text goes in one block, since many of LangChain4j's models take no more from a tool. */
    static List<dev.langchain4j.data.message.Content> forModel(ToolResult result) {
        List<dev.langchain4j.data.message.Content> contents = new ArrayList<>();
        for (Content block : result.blocks()) {
            if (block instanceof Content.Media media) {
                contents.add(
                        media.mimeType().startsWith("audio/")
                                ? AudioContent.from(media.base64(), media.mimeType())
                                : ImageContent.from(media.base64(), media.mimeType()));
            }
        }
        String text = text(result);
        if (!text.isEmpty() || contents.isEmpty()) {
            contents.add(0, TextContent.from(text));
        }
        return contents;
    }

    static String text(ToolResult result) {
        return result.blocks().stream()
                .filter(block -> !(block instanceof Content.Media))
                .map(block -> block instanceof Content.Resource document
                        ? document.uri() + "\n" + document.text()
                        : block.payload())
                .collect(Collectors.joining("\n\n"));
    }

    static ToolResult forGate(ToolExecutionResult result) {
        List<Content> blocks =
                result.resultContents().stream().map(LangChain4jContents::block).toList();
        ToolResult plain = ToolResult.of(blocks);
        if (result.isError()) {
            return ToolResult.error(ErrorCode.TOOL_FAILED, text(plain));
        }
        return isWrittenAsJson(result.result(), blocks) ? ToolResult.json(plain.text()) : plain;
    }

    /** A rule in {@code ensure} can read the members of a JSON answer, and not those of a text. */
    private static boolean isWrittenAsJson(@Nullable Object returned, List<Content> blocks) {
        if (returned == null
                || returned instanceof String
                || blocks.size() != 1
                || !(blocks.get(0) instanceof Content.Text only)) {
            return false;
        }
        try {
            return !(Json.parse(only.text()) instanceof String);
        } catch (IllegalArgumentException notJson) {
            return false;
        }
    }

    private static Content block(dev.langchain4j.data.message.Content content) {
        if (content instanceof TextContent text) {
            return new Content.Text(text.text());
        }
        if (content instanceof ImageContent picture) {
            return media(
                    picture.image().mimeType(),
                    picture.image().base64Data(),
                    picture.image().url());
        }
        if (content instanceof AudioContent sound) {
            return media(
                    sound.audio().mimeType(),
                    sound.audio().base64Data(),
                    sound.audio().url());
        }
        throw new ToolException(
                ErrorCode.TOOL_FAILED,
                "The tool ran and returned " + content.type()
                        + " content, but the gate carries only text, images and sound. Tell the user.");
    }

    /** The gate fetches nothing on a tool's behalf, so an address stays an address. */
    private static Content media(@Nullable String mimeType, @Nullable String base64, @Nullable URI url) {
        if (mimeType != null && base64 != null) {
            return new Content.Media(mimeType, base64);
        }
        if (url != null) {
            return new Content.Text(url.toString());
        }
        throw new ToolException(
                ErrorCode.TOOL_FAILED,
                "The tool ran and returned an image or a sound that lacks its media type or Base64 data. Tell the user.");
    }
}
